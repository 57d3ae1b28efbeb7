import type { JSX } from 'preact';
import { ApiError, request, token } from '../api/client.ts';
import { useAction } from '../api/hooks.ts';
import icon from '../icon.svg';
import { Failure } from '../ui/states.tsx';

async function spend(secret: string): Promise<string> {
  const spent = new Error(
    'This link was used already, or has expired. Send “console” in the chat for a new one.',
  );
  if (!/^\w+$/.test(secret)) throw spent;
  const session = await request<{ token: string }>('/v1/console-sessions', {
    as: secret,
    body: {},
  }).catch((error: unknown) => {
    throw error instanceof ApiError && [401, 403, 429].includes(error.status) ? spent : error;
  });
  return session.token;
}

/** Only a press spends the link: a preview may load this page, and run its scripts. */
export function SignInLink({
  secret,
  done,
}: {
  readonly secret: string;
  readonly done: () => void;
}): JSX.Element {
  const action = useAction(async () => {
    token.set(await spend(secret));
    done();
  });
  return (
    <main class="sign-in">
      <div class="card">
        <h1 class="brand">
          <img src={icon} alt="" width="28" height="28" /> Onceward
        </h1>
        <p>Continue only if you have just asked for this link in WhatsApp yourself.</p>
        <Failure error={action.error} />
        <button class="primary" aria-busy={action.isBusy} onClick={() => action.run()}>
          Sign in
        </button>
        <p class="muted">
          The link works once, so open it in the browser where you want to work. What you do there
          is recorded in your name.
        </p>
      </div>
    </main>
  );
}
