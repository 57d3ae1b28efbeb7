import { createContext, type Context } from 'preact';
import { useContext } from 'preact/hooks';
import type { Me } from './api/types.ts';

export interface Session extends Me {
  readonly hasSimulator: boolean;
}

export const SESSION: Context<Session | undefined> = createContext<Session | undefined>(undefined);

/** Whoever is signed in. A control is shown only to those who `can` use it. */
export function useSession(): Session & { readonly can: (scope: string) => boolean } {
  const session = useContext(SESSION);
  if (!session) throw new Error('Nobody is signed in');
  return {
    ...session,
    can: (scope) => session.scopes.includes('*') || session.scopes.includes(scope),
  };
}
