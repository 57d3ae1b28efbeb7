import type { JSX } from 'preact';
import { ErrorBoundary, LocationProvider } from 'preact-iso';
import { useEffect, useState } from 'preact/hooks';
import { addressOf } from './base-path.ts';
import { request, token } from './api/client.ts';
import { useLoad } from './api/hooks.ts';
import type { Me } from './api/types.ts';
import { SignInLink } from './pages/sign-in-link.tsx';
import { SignIn } from './pages/sign-in.tsx';
import { SESSION, type Session } from './session.ts';
import { Shell } from './shell.tsx';
import { Loaded } from './ui/states.tsx';

const clearHash = (): void => history.replaceState(null, '', location.pathname + location.search);

/**
 * A link has its secret after `#`, which no server sees. A token is taken off the address at once.
 * The secret of a link from chat is returned, and stays until it is spent, so that WhatsApp's own
 * browser can still pass the address on to another.
 */
function readLink(): string | null {
  const given = new URLSearchParams(location.hash.slice(1));
  if (given.has('token')) {
    clearHash();
    token.set(given.get('token'));
  }
  return given.get('sign-in');
}

async function loadSession(): Promise<Session> {
  const [me, features] = await Promise.all([
    request<Me>('/v1/me'),
    request<{ simulator: boolean }>('/console/features.json'),
  ]);
  return { ...me, hasSimulator: features.simulator && me.operator };
}

function SignedIn({ bearer }: { readonly bearer: string }): JSX.Element {
  const session = useLoad(bearer, loadSession);
  return (
    <>
      <Loaded of={session}>
        {(value) => (
          <SESSION.Provider value={value}>
            <LocationProvider scope={addressOf('')}>
              <ErrorBoundary>
                <Shell />
              </ErrorBoundary>
            </LocationProvider>
          </SESSION.Provider>
        )}
      </Loaded>
      {session.error && <button onClick={() => token.set(null)}>Use another token</button>}
    </>
  );
}

export function App(): JSX.Element {
  const [link, setLink] = useState(readLink);
  const [bearer, setBearer] = useState(token.get);
  useEffect(() => {
    addEventListener('hashchange', () => {
      const next = readLink();
      if (next !== null) setLink(next);
    });
    return token.watch(() => setBearer(token.get()));
  }, []);
  const leaveLink = (): void => {
    clearHash();
    setLink(null);
  };
  if (link !== null) return <SignInLink key={link} secret={link} done={leaveLink} />;
  return bearer === null ? <SignIn /> : <SignedIn bearer={bearer} />;
}
