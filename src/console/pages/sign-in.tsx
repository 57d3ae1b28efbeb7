import type { JSX } from 'preact';
import { ApiError, request, token } from '../api/client.ts';
import { useAction } from '../api/hooks.ts';
import icon from '../icon.svg';
import { Field, submitting, type Fields } from '../ui/forms.tsx';
import { Failure } from '../ui/states.tsx';

async function signIn(_: string, { token: given = '' }: Fields): Promise<void> {
  const wrong = new Error('That token is not valid. It may have been revoked.');
  if (!/^[!-~]+$/.test(given)) throw wrong;
  await request('/v1/me', { as: given }).catch((error: unknown) => {
    throw error instanceof ApiError && error.status === 401 ? wrong : error;
  });
  token.set(given);
}

export function SignIn(): JSX.Element {
  const action = useAction(signIn);
  return (
    <main class="sign-in">
      <form class="card" onSubmit={submitting(action.run)}>
        <h1 class="brand">
          <img src={icon} alt="" width="28" height="28" /> Onceward
        </h1>
        <p>
          To sign in as yourself, send <b>console</b> to the business’s WhatsApp number, and open
          the link in the reply. Or use a token.
        </p>
        <Field label="API token">
          <input name="token" type="password" autocomplete="off" required autofocus />
        </Field>
        <Failure error={action.error} />
        <button class="primary" aria-busy={action.isBusy}>
          Sign in
        </button>
        <p class="muted">
          An admin makes one under People, or with <code>onceward tokens create</code>. It is kept
          until you close this tab.
        </p>
      </form>
    </main>
  );
}
