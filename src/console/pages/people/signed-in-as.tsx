import type { JSX } from 'preact';
import { request, token } from '../../api/client.ts';
import { useAction } from '../../api/hooks.ts';
import { addressOf } from '../../base-path.ts';
import { useSession } from '../../session.ts';
import { Failure } from '../../ui/states.tsx';

/** A service with one business has only this one, whose name says nothing. */
const DEFAULT_TENANT = 'default';

export function SignedInAs(): JSX.Element {
  const { tenant_id, caller_id, session } = useSession();
  // A session is forgotten only once the service has ended it, so nobody leaves a live one behind.
  const signOut = useAction(async () => {
    if (session) await request(`/v1/console-sessions/${session.id}`, { method: 'DELETE' });
    token.set(null);
  });
  return (
    <div class="who">
      <span>
        {session ? (
          <a href={addressOf('people/sessions')} title="Sessions">
            <bdi>{session.name ?? caller_id}</bdi>
          </a>
        ) : (
          caller_id.replace('token:', '')
        )}
        {tenant_id !== DEFAULT_TENANT && <span class="muted"> at {tenant_id}</span>}
      </span>
      <button class="link" aria-busy={signOut.isBusy} onClick={() => signOut.run()}>
        Sign out
      </button>
      <Failure error={signOut.error} />
    </div>
  );
}
