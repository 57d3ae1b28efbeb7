import type { JSX } from 'preact';
import { useRoute } from 'preact-iso';
import { useState } from 'preact/hooks';
import { encode } from 'uqr';
import { request } from '../../api/client.ts';
import { useAction, useGet } from '../../api/hooks.ts';
import type { Actor } from '../../api/types.ts';
import { useSession } from '../../session.ts';
import { Dialog, type Fields } from '../../ui/forms.tsx';
import { Facts, Section, View } from '../../ui/layout.tsx';
import { Loaded, Notice } from '../../ui/states.tsx';
import { Badge, Tags } from '../../ui/values.tsx';
import { CommandTable } from '../commands/command-table.tsx';
import { PaymentsOfPerson } from '../payments/of-person.tsx';
import { ChatHistory } from './chat-history.tsx';
import { statusOf } from './people.tsx';
import { RoleChoice, rolesIn } from './roles.tsx';

interface Props {
  readonly actor: Actor;
  readonly close: () => void;
}

function QrCode({ text }: { readonly text: string }): JSX.Element {
  const { size, data } = encode(text, { border: 3 });
  const squares = data.flatMap((row, y) =>
    row.flatMap((isDark, x) => (isDark ? [`M${x} ${y}h1v1h-1z`] : [])),
  );
  return (
    <svg
      class="qr"
      viewBox={`0 0 ${size} ${size}`}
      role="img"
      aria-label="QR code for an authenticator app"
    >
      <path d={squares.join('')} />
    </svg>
  );
}

function Enrol({ actor, close }: Props): JSX.Element {
  const [uri, setUri] = useState<string>();
  const action = useAction<[Fields]>(async (key) =>
    setUri((await request<{ uri: string }>(`/v1/actors/${actor.id}/totp`, { key, body: {} })).uri),
  );
  return (
    <Dialog
      title="Enrol an authenticator app"
      close={close}
      confirm={uri ? undefined : { label: 'Make a secret', action }}
    >
      {uri ? (
        <>
          <QrCode text={uri} />
          <p>
            Have them scan this, or type in <code>{new URL(uri).searchParams.get('secret')}</code>.
            It is shown only now.
          </p>
        </>
      ) : (
        <p>This replaces any secret that they have, at once. Do it with them beside you.</p>
      )}
    </Dialog>
  );
}

function Roles({ actor: loaded, close }: Props): JSX.Element {
  // The admin decides about the person as they were when the dialog opened.
  const [actor] = useState(loaded);
  const action = useAction(async (key, { roles }: Fields) => {
    await request(`/v1/actors/${actor.id}/roles`, {
      method: 'PUT',
      key,
      body: {
        roles: rolesIn(roles),
        expected_roles: actor.roles,
        expected_phone: actor.phone,
        expected_user_id: actor.user_id,
        expected_identity_version: actor.identity_version,
      },
    });
    close();
  });
  return (
    <Dialog title="Change roles" close={close} confirm={{ label: 'Save', action }}>
      {actor.on_hold && (
        <Notice tone="warn">
          They are on hold, since their number, account or device has changed. Make sure that{' '}
          {actor.phone ?? actor.user_id} is theirs before you give a role.
        </Notice>
      )}
      <RoleChoice given={actor.roles} />
      {actor.source_id && <p class="muted">The next sync of {actor.source_id} replaces these.</p>}
    </Dialog>
  );
}

function messagesOf({ opted_out, marketing_opted_out }: Actor): string {
  if (opted_out) return 'Stopped: they get only answers, until they send START';
  return marketing_opted_out ? 'Allowed, except marketing' : 'Allowed';
}

export function Person(): JSX.Element {
  const { can, grantable_roles, session } = useSession();
  const load = useGet<Actor>(`/v1/actors/${encodeURIComponent(useRoute().params.id ?? '')}`);
  const [open, setOpen] = useState<'roles' | 'totp'>();
  const close = (): void => {
    setOpen(undefined);
    load.reload();
  };
  const known = load.data;
  const mayAlter =
    known &&
    !known.erased_at &&
    can('access:manage') &&
    [...known.roles, ...known.held_roles].every(
      (role) => can('*') || grantable_roles.includes(role),
    );
  const actions = mayAlter && (
    <>
      <button onClick={() => setOpen('roles')}>Change roles…</button>
      {!session && <button onClick={() => setOpen('totp')}>Enrol TOTP…</button>}
    </>
  );

  return (
    <View
      title={known?.name ?? known?.phone ?? known?.id ?? 'Person'}
      badge={known && <Badge of={statusOf(known)} />}
      actions={actions}
    >
      <Loaded of={load}>
        {(actor) => (
          <>
            <div class="pair">
              <Facts
                of={{
                  'Actor id': <span class="id">{actor.id}</span>,
                  Phone: actor.phone,
                  'WhatsApp id': actor.user_id,
                  'Source id': actor.source_id,
                  Language: actor.language,
                  Messages: messagesOf(actor),
                  Roles: <Tags of={actor.roles} />,
                  'Held roles': actor.held_roles.length > 0 && <Tags of={actor.held_roles} />,
                }}
              />
              {can('conversations:answer') && !actor.erased_at && (
                <ChatHistory actorId={actor.id} />
              )}
            </div>
            {can('effects:read') && <PaymentsOfPerson id={actor.id} />}
            {can('commands:read') && (
              <Section title="Commands">
                <p class="muted">
                  An order and its payment both show the amount, so do not add these up.
                </p>
                <CommandTable
                  filter={{ person_id: actor.id }}
                  isOnePersons
                  empty="They have sent none."
                />
              </Section>
            )}
            {open === 'roles' && <Roles actor={actor} close={close} />}
            {open === 'totp' && <Enrol actor={actor} close={close} />}
          </>
        )}
      </Loaded>
    </View>
  );
}
