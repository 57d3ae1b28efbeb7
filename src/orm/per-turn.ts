import type { Db } from '../engine/handler-api.ts';
import { scopeOf, type Scope } from '../engine/handlers/db/scope.ts';

/** Makes a client when a handler first asks for one, and gives it the same one after that. */
export function perTurn<Client>(create: (scope: Scope) => Client): (db: Db) => Client {
  const clients = new WeakMap<Scope, Client>();
  return (db) => {
    const scope = scopeOf(db);
    const client = clients.get(scope) ?? create(scope);
    clients.set(scope, client);
    return client;
  };
}
