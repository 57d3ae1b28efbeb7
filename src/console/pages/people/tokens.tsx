import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { request } from '../../api/client.ts';
import { useAction, useList } from '../../api/hooks.ts';
import type { Token } from '../../api/types.ts';
import { useSession } from '../../session.ts';
import { Dialog, Field, type Fields } from '../../ui/forms.tsx';
import { View } from '../../ui/layout.tsx';
import { Table } from '../../ui/table.tsx';
import { Badge, Tags, Time } from '../../ui/values.tsx';
import { TABS } from './people.tsx';
import { RoleChoice, rolesIn } from './roles.tsx';

function CreateToken({ close }: { readonly close: () => void }): JSX.Element {
  const [secret, setSecret] = useState<string>();
  const action = useAction(async (key, { name, roles }: Fields) => {
    setSecret(
      (
        await request<{ token: string }>('/v1/tokens', {
          key,
          body: { name, roles: rolesIn(roles) },
        })
      ).token,
    );
  });
  return (
    <Dialog
      title="New token"
      close={close}
      confirm={secret ? undefined : { label: 'Make it', action }}
    >
      {secret ? (
        <Field label="Copy it now. It is not shown again">
          <input
            class="digest"
            readOnly
            value={secret}
            onFocus={(event) => event.currentTarget.select()}
          />
        </Field>
      ) : (
        <>
          <Field label="Name, which evidence keeps for ever">
            <input name="name" required placeholder="back-office" />
          </Field>
          <RoleChoice />
        </>
      )}
    </Dialog>
  );
}

function Revoke({
  token,
  close,
}: {
  readonly token: Token;
  readonly close: () => void;
}): JSX.Element {
  const action = useAction<[Fields]>(() =>
    request(`/v1/tokens/${token.id}`, { method: 'DELETE' }).then(close),
  );
  return (
    <Dialog
      title={`Revoke this token of ${token.name}`}
      close={close}
      confirm={{ label: 'Revoke', action }}
    >
      <p>Whatever uses it is refused from then on. It cannot be undone.</p>
    </Dialog>
  );
}

export function Tokens(): JSX.Element {
  const tokens = useList<Token>('/v1/tokens?order=desc');
  const [open, setOpen] = useState<Token | 'new'>();
  const close = (): void => {
    setOpen(undefined);
    tokens.reload();
  };
  const make = useSession().session ? (
    <span class="muted">To make a token, sign in with one.</span>
  ) : (
    <button class="primary" onClick={() => setOpen('new')}>
      New token…
    </button>
  );
  return (
    <View title="People" tabs={TABS} actions={make}>
      <Table
        of={tokens}
        idOf={({ id }) => id}
        empty="No tokens have been made."
        columns={{
          Name: ({ name }) => <b>{name}</b>,
          Roles: ({ roles }) => <Tags of={roles} />,
          'Made by': ({ created_by }) => created_by,
          Time: ({ created_at }) => <Time of={created_at} />,
          Action: (token) =>
            token.revoked_at ? (
              <Badge of="revoked" />
            ) : (
              <button onClick={() => setOpen(token)}>Revoke…</button>
            ),
        }}
      />
      {open === 'new' ? (
        <CreateToken close={close} />
      ) : (
        open && <Revoke token={open} close={close} />
      )}
    </View>
  );
}
