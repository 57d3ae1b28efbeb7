import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { request } from '../../api/client.ts';
import { useAction } from '../../api/hooks.ts';
import type { Check, Envelope, Files } from '../../api/types.ts';
import { Field, submitting, type Fields } from '../../ui/forms.tsx';
import { Facts, Section, type Tab } from '../../ui/layout.tsx';
import { Empty, Failure, Notice } from '../../ui/states.tsx';
import { Json, Tags } from '../../ui/values.tsx';

export const TABS: readonly Tab[] = [
  ['Commands', 'registry', 'registry:read'],
  ['Edit', 'registry/edit', 'registry:publish'],
  ['Not understood', 'registry/not-understood', 'commands:read'],
  ['History', 'registry/history', 'registry:read'],
];

export function checkFiles(files: Files): Promise<Check> {
  return request<Check>('/v1/registry/check', { body: { files } });
}

function kindOf(line: string): string | undefined {
  if (/^(--- |\+\+\+ )(a\/|b\/|\/dev\/null)|^@@/.test(line)) return 'muted';
  return { '+': 'added', '-': 'removed' }[line.charAt(0)];
}

export function Diff({ of }: { readonly of: string }): JSX.Element {
  if (of === '') return <Empty>Nothing differs.</Empty>;
  return (
    <pre class="diff" tabIndex={0} aria-label="Changes">
      {of
        .trimEnd()
        .split('\n')
        .map((line, index) => (
          <span key={index} class={kindOf(line)}>{`${line}\n`}</span>
        ))}
    </pre>
  );
}

export function isPublishable({ problems, in_progress, diff }: Check): boolean {
  return problems.length === 0 && in_progress.length === 0 && diff !== '';
}

/** All that someone should see before they publish. */
export function Review({ check }: { readonly check: Check }): JSX.Element {
  return (
    <>
      {check.problems.map(({ file, line, message }) => (
        <Notice key={file + message} tone="bad">{`${file}:${line}: ${message}`}</Notice>
      ))}
      {check.in_progress.map((command) => (
        <Notice key={command} tone="bad">
          <b>{command}</b>: its keys would change while one is in progress. Pause it, and let that
          one end first.
        </Notice>
      ))}
      {[...check.warnings, ...check.notices].map(({ about, message }) => (
        <Notice key={about + message} tone="warn">
          <b>{about}</b>: {message}.
        </Notice>
      ))}
      <Diff of={check.diff} />
    </>
  );
}

interface PhraseResult {
  readonly command: string | null;
  readonly problem: string | null;
  readonly envelope: Envelope | null;
  readonly idempotency_key: string | null;
  readonly searches: readonly Readonly<Record<'arg' | 'source' | 'words', string>>[];
  readonly reading: {
    readonly starts: string | null;
    readonly args: Readonly<Record<string, unknown>>;
    readonly offers: readonly string[];
  };
}

/** What chat does with a message that no phrase matches whole. */
function Unmatched({ command, problem, reading }: PhraseResult): JSX.Element {
  const { starts, args, offers } = reading;
  return (
    <div class="pair" role="status">
      <Facts
        of={{
          'As a phrase': `${command ? `${command}: ` : ''}${problem ?? ''}`,
          Starts: starts ?? 'Nothing',
          Offers: offers.length > 0 && <Tags of={offers} />,
        }}
      />
      {Object.keys(args).length > 0 && <Json of={args} />}
    </div>
  );
}

/** A message whose key depends on what a source finds. */
function Searches({ command, searches }: PhraseResult): JSX.Element {
  const lines = searches.map(({ arg, source, words }) => (
    <div key={arg + words}>
      {arg}: <span class="typed">{words}</span> in {source}
    </div>
  ));
  return (
    <div class="pair" role="status">
      <Facts
        of={{
          Command: command,
          'Searches for': <>{lines}</>,
          Key: 'Not known: no source is searched here',
        }}
      />
    </div>
  );
}

/** Against a draft's `files`, or else the live registry. */
export function TryPhrase({ files }: { readonly files?: Files }): JSX.Element {
  const [last, setLast] = useState<{ trial: PhraseResult; files: Files | undefined }>();
  const trial = last?.files === files ? last?.trial : undefined;
  const action = useAction(async (_, { text, actor_id }: Fields) => {
    setLast(undefined);
    const body = { text, actor_id: actor_id || undefined, files };
    setLast({ trial: await request<PhraseResult>('/v1/registry/try', { body }), files });
  });
  return (
    <Section title={files ? 'Try a phrase on this draft' : 'Try a phrase'}>
      <form class="filters" onSubmit={submitting(action.run)}>
        <Field label="Message" wide>
          <input name="text" required placeholder="What someone would type. Nothing runs" />
        </Field>
        <Field label="From">
          <input name="actor_id" placeholder="A-000000000000" />
        </Field>
        <button aria-busy={action.isBusy}>Try</button>
      </form>
      <Failure error={action.error} />
      {trial?.problem && <Unmatched {...trial} />}
      {trial && trial.searches.length > 0 && <Searches {...trial} />}
      {trial?.envelope && (
        <div class="pair" role="status">
          <Facts
            of={{
              Command: trial.command,
              Key: trial.idempotency_key ? (
                <span class="digest">{trial.idempotency_key}</span>
              ) : (
                'None: it only reads'
              ),
            }}
          />
          <Json of={trial.envelope} />
        </div>
      )}
    </Section>
  );
}
