import type { JSX } from 'preact';
import { useRoute } from 'preact-iso';
import { addressOf } from '../../base-path.ts';
import { useGet, useList } from '../../api/hooks.ts';
import type { Command, Step } from '../../api/types.ts';
import { useSession } from '../../session.ts';
import { Facts, Section, View } from '../../ui/layout.tsx';
import { Loaded, Notice } from '../../ui/states.tsx';
import { Amount, Badge, Chat, Id, Json, Time, words } from '../../ui/values.tsx';
import { Named, WithNames } from '../../ui/who.tsx';
import { Attachments } from './attachments.tsx';
import { StoryBadges, Summary } from './command-table.tsx';
import { Conflict } from './conflict.tsx';
import { Lists } from './lists.tsx';
import { Related } from './related.tsx';

const EVERY_MS = 3000;

const TONES: Readonly<Record<string, string>> = {
  'execution.executed': 'good',
  'execution.failed': 'bad',
  'execution.rejected': 'bad',
  'effect.unknown': 'warn',
  'alert.raised': 'warn',
  'observation.emitted': 'info',
};

function Timeline({ path }: { readonly path: string }): JSX.Element {
  const steps = useList<Step>(`${path}/timeline`, EVERY_MS);
  const hasRecords = useSession().can('evidence:read');
  return (
    <Loaded of={steps}>
      {(items) => (
        <>
          <ol class="timeline">
            {items.map(({ at, type, record_id, sentence, text, delivery }) => (
              <li key={record_id} class={TONES[type]}>
                <div>
                  <span>
                    <WithNames text={sentence} /> {delivery && <Badge of={delivery} />}
                  </span>
                  <small>
                    <Time of={at} />{' '}
                    {record_id && hasRecords && (
                      <a href={addressOf(`evidence/${record_id}`)}>{type}</a>
                    )}
                  </small>
                </div>
                {text !== null && (
                  <blockquote>
                    {type === 'message' ? <span class="typed">{text}</span> : <Chat text={text} />}
                  </blockquote>
                )}
              </li>
            ))}
          </ol>
          {steps.more && <button onClick={steps.more}>Show more</button>}
        </>
      )}
    </Loaded>
  );
}

function Details({ command }: { readonly command: Command }): JSX.Element {
  const { envelope, reason, story, ttl_expires_at } = command;
  const labels = command.labels.filter(
    ({ arg, details }) => !details && !Array.isArray(envelope.args[arg]),
  );
  const link = (name: string): JSX.Element | false =>
    typeof envelope.args[name] === 'string' && <Id of={envelope.args[name]} />;
  return (
    <Facts
      of={{
        Command: `${command.command} (${envelope.command_kind})`,
        Reason: reason && words(reason),
        'Sent by': <Named person={command.sender} id={envelope.actor_id} />,
        Amount: command.amount && <Amount {...command.amount} />,
        Payee: command.payee && <span class="typed">{command.payee}</span>,
        Reference: command.reference && <span class="digest">{command.reference}</span>,
        Through: envelope.source.channel === 'api' ? 'The API' : 'WhatsApp',
        Note: envelope.note && <span class="typed">{envelope.note}</span>,
        Chosen: labels.length > 0 && (
          <>
            {labels.map(({ arg, id, label }) => (
              <div key={`${arg}:${id}`}>
                <span class="typed">{label}</span> <small>{`${arg} ${id}`}</small>
              </div>
            ))}
          </>
        ),
        Repeats: link('repeat_of'),
        Retries: link('retry_of'),
        Undoes: link('undo_of'),
        'Followed by': story.followed_by && <Id of={story.followed_by} />,
        'Window ends': ttl_expires_at && <Time of={ttl_expires_at} />,
        Key: (
          <a class="digest" href={addressOf(`commands?q=${command.idempotency_key}`)}>
            {command.idempotency_key}
          </a>
        ),
      }}
    />
  );
}

export function CommandPage(): JSX.Element {
  const { can } = useSession();
  const { id = '' } = useRoute().params;
  const path = `/v1/commands/${encodeURIComponent(id)}`;
  const load = useGet<Command>(path, EVERY_MS);
  return (
    <View title={id} badge={load.data && <StoryBadges command={load.data} />}>
      <Loaded of={load}>
        {(command) => {
          const originalId =
            command.reason === 'idempotency_conflict' && command.result?.original_command_id;
          return (
            <>
              <p class="lead">
                <Summary of={command} />
              </p>
              {command.story.since !== null && (
                <Notice tone="info">
                  {command.story.since}{' '}
                  {command.story.command_id !== command.command_id && (
                    <Summary of={command} text={command.story.summary} />
                  )}
                </Notice>
              )}
              {command.erased_at && (
                <Notice tone="info">
                  Its arguments, note and result were erased along with a person.
                </Notice>
              )}
              {command.story.state === 'outcome_unknown' && (
                <Notice tone="warn">
                  Nobody knows yet whether the provider acted.{' '}
                  {can('effects:read') && <a href={addressOf('attention')}>See what is known.</a>}
                </Notice>
              )}
              {originalId && <Conflict rejected={command} originalId={originalId} />}
              <Related key={id} command={command} path={path} />
              <div class="split">
                <Section title="Timeline">
                  <Timeline path={path} />
                </Section>
                <div>
                  <Attachments command={command} />
                  <Lists command={command} />
                  <Section title="Details">
                    <Details command={command} />
                  </Section>
                  {!originalId && (
                    <details>
                      <summary>Envelope, as JSON</summary>
                      <Json of={command.envelope} />
                    </details>
                  )}
                </div>
              </div>
            </>
          );
        }}
      </Loaded>
    </View>
  );
}
