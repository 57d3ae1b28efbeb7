import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { request } from '../../api/client.ts';
import { useGet, useLoad } from '../../api/hooks.ts';
import type { Command, Effect, Page } from '../../api/types.ts';
import { useSession } from '../../session.ts';
import { Facts } from '../../ui/layout.tsx';
import { Empty, Loaded } from '../../ui/states.tsx';
import { Amount, Badge, count, Id, Json, Time, words } from '../../ui/values.tsx';
import { Named } from '../../ui/who.tsx';
import { Summary } from '../commands/command-table.tsx';
import { Resolve } from './resolve.tsx';

const MOST_SHOWN = 50;

function adviceOn({ attention, provider }: Effect): string {
  switch (attention) {
    case 'unknown':
      return `Nobody knows whether ${provider} acted. Look for this effect's id there.`;
    case 'contradicted':
      return `It was recorded as failed, and ${provider} has acted after all. Check whether a retry paid as well.`;
    case 'reversed':
      return `It was recorded as done, and ${provider} now shows it as failed or reversed. Its sender has been told.`;
    case 'disputed':
      return `It is recorded as done, and ${provider} says that it failed. Check it there.`;
    case 'unbooked':
      return "Its outcome is known, but the handler's settle step throws. It is tried again until that is mended.";
    case null:
      return `Its answer was lost. Onceward is still asking ${provider}, and needs nobody yet.`;
  }
}

function UnresolvedEffect({
  effect,
  resolve,
}: {
  readonly effect: Effect;
  readonly resolve: () => void;
}): JSX.Element {
  const command = useGet<Command>(`/v1/commands/${effect.command_id}`).data;
  const mayResolve = useSession().can('effects:resolve') && effect.attention !== 'unbooked';
  return (
    <article class="card">
      <div class="heading">
        <h3>{command ? <Summary of={command} /> : effect.command_id}</h3>
        <Badge of={effect.attention ?? effect.state} />
        <div class="actions">{mayResolve && <button onClick={resolve}>Resolve…</button>}</div>
      </div>
      <p>{adviceOn(effect)}</p>
      <div class="pair">
        <Facts
          of={{
            Command: <Id of={effect.command_id} />,
            Who: command && <Named person={command.sender} id={command.envelope.actor_id} />,
            Amount: command?.amount && <Amount {...command.amount} />,
            Reference: command?.reference && <span class="digest">{command.reference}</span>,
            'Effect id': <span class="digest">{effect.id}</span>,
            Sent: `${count(effect.attempts, 'time')} to ${effect.provider}`,
            'Last answer': effect.reason && words(effect.reason),
            Since: <Time of={effect.created_at} />,
            'May act until': effect.settles_at && <Time of={effect.settles_at} />,
          }}
        />
        <Json of={effect.request} />
      </div>
    </article>
  );
}

/** Those that need a person first, then those that a shield may still settle. */
async function loadUnresolved(): Promise<Effect[]> {
  const queries = ['needs_attention=true', 'needs_attention=false&state=unknown'];
  const pages = await Promise.all(
    queries.map((query) => request<Page<Effect>>(`/v1/effects?limit=${MOST_SHOWN}&${query}`)),
  );
  return [
    ...new Map(pages.flatMap(({ items }) => items).map((effect) => [effect.id, effect])).values(),
  ];
}

export function UnresolvedEffects(): JSX.Element {
  const unresolved = useLoad('unresolved', loadUnresolved, 5000);
  // Kept apart from the list, which may lose the effect while its dialog is open.
  const [resolving, setResolving] = useState<Effect>();
  const close = (): void => {
    setResolving(undefined);
    unresolved.reload();
  };
  return (
    <>
      <Loaded of={unresolved}>
        {(effects) =>
          effects.length === 0 ? (
            <Empty>No effect is in doubt.</Empty>
          ) : (
            effects.map((effect) => (
              <UnresolvedEffect
                key={effect.id}
                effect={effect}
                resolve={() => setResolving(effect)}
              />
            ))
          )
        }
      </Loaded>
      {(unresolved.data?.length ?? 0) >= MOST_SHOWN && (
        <p class="muted">These are the oldest. More come up as they are settled.</p>
      )}
      {resolving && <Resolve effect={resolving} close={close} />}
    </>
  );
}
