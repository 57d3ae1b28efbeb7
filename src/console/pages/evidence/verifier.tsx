import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { requestText } from '../../api/client.ts';
import { useAction, useLoad } from '../../api/hooks.ts';
import { useSession } from '../../session.ts';
import { Field, submitting, type Fields } from '../../ui/forms.tsx';
import { Failure, Loaded, Notice } from '../../ui/states.tsx';

export interface Proved {
  readonly verdict: string;
  /** The given key, or a later one that it vouches for. */
  readonly signedBy: string;
}

interface Props {
  readonly label: string;
  /** Verifies with the given key and describes what was proved, or throws. */
  readonly verify: (key: string) => Promise<Proved> | Proved;
}

/**
 * A check under the log's key. The key that last verified is remembered, and is not asked for
 * again. Once it has handed over to a new key, that one is, since the old one may have leaked.
 */
export function Verifier({ label, verify }: Props): JSX.Element {
  const name = `onceward.key.${useSession().tenant_id}`;
  const [remembered] = useState(() => localStorage.getItem(name));
  const key = useLoad(name, async () => remembered ?? (await requestText('/v1/log/key')).trim());
  const [verdict, setVerdict] = useState<string>();
  const action = useAction(async (_, { key: given = '' }: Fields) => {
    setVerdict(undefined);
    const { verdict: proved, signedBy } = await verify(given);
    const [newName] = signedBy.split('+');
    const news = ` The log has a new key, ${newName ?? ''}, which this one vouches for. This browser will use it from now on.`;
    setVerdict(signedBy === given.trim() ? proved : proved.replace(/\.?$/, '.') + news);
    localStorage.setItem(name, signedBy);
  });
  const source = remembered
    ? 'as this browser last used it'
    : 'from the service; paste your own copy if you keep one';
  return (
    <Loaded of={key}>
      {(text) => (
        <>
          <form class="filters" onSubmit={submitting(action.run)}>
            <Field label={`Verifier key, ${source}`} wide>
              <input
                class="digest"
                name="key"
                defaultValue={text}
                required
                spellcheck={false}
                readOnly={action.isBusy}
                onInput={() => setVerdict(undefined)}
              />
            </Field>
            <button class="primary" aria-busy={action.isBusy}>
              {label}
            </button>
          </form>
          <Failure error={action.error} />
          {verdict && <Notice tone="good">Verified in this browser. {verdict}</Notice>}
        </>
      )}
    </Loaded>
  );
}
