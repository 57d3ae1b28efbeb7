import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { request } from '../../api/client.ts';
import { useAction } from '../../api/hooks.ts';
import type { Effect } from '../../api/types.ts';
import { Dialog, Field, type Fields } from '../../ui/forms.tsx';
import { Time } from '../../ui/values.tsx';

interface Props {
  readonly effect: Pick<Effect, 'id' | 'command_id' | 'provider' | 'settles_at'> & {
    readonly state: string;
  };
  /** The statement that the person is looking at, and a note for them to start from. */
  readonly basis?: {
    readonly statement: { readonly sha256: string; readonly line: number | null };
    readonly note: string;
  };
  readonly close: () => void;
  readonly resolved?: () => void;
  readonly children?: ComponentChildren;
}

/** Asks for what was found, how, and for the command's id: a wrong answer here can pay twice or not at all. */
export function Resolve({ effect, basis, close, resolved, children }: Props): JSX.Element {
  const [typed, setTyped] = useState('');
  const action = useAction(async (key, { outcome, note }: Fields) => {
    const body = { outcome, note, expected_state: effect.state, statement: basis?.statement };
    await request(`/v1/effects/${effect.id}/resolve`, { key, body });
    resolved?.();
    close();
  });
  const tooEarlyUntil =
    effect.state === 'unknown' &&
    effect.settles_at &&
    new Date(effect.settles_at) > new Date() &&
    effect.settles_at;
  const isBarred = typed.trim().toUpperCase() !== effect.command_id;
  return (
    <Dialog
      title={`Resolve ${effect.command_id}`}
      close={close}
      confirm={{ label: 'Record it', action, isBarred }}
    >
      {children}
      <fieldset>
        <legend>
          What does {effect.provider} show for <span class="digest">{effect.id}</span>?
        </legend>
        <label>
          <input type="radio" name="outcome" value="done" required /> It happened. The sender is
          told that it is done.
        </label>
        <label>
          <input type="radio" name="outcome" value="failed" disabled={Boolean(tooEarlyUntil)} />
          <span>
            It did not happen. The sender is told so, and may retry.{' '}
            {tooEarlyUntil && (
              <span class="muted">
                Not before <Time of={tooEarlyUntil} />: the provider may yet act.
              </span>
            )}
          </span>
        </label>
      </fieldset>
      <Field label="How do you know?">
        <input
          name="note"
          required
          defaultValue={basis?.note}
          maxLength={500}
          placeholder="Line 14 of today's statement"
        />
      </Field>
      <Field label={`Type ${effect.command_id} to confirm`}>
        <input
          autocomplete="off"
          value={typed}
          onInput={(event) => setTyped(event.currentTarget.value)}
        />
      </Field>
    </Dialog>
  );
}
