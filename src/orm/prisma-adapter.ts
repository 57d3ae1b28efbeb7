import { PrismaPg } from '@prisma/adapter-pg';
import { currentScope, type Scope, type Statement } from '../engine/handlers/db/scope.ts';
import { Connection } from './connection.ts';

export type AdapterOptions = Pick<
  NonNullable<ConstructorParameters<typeof PrismaPg>[1]>,
  'schema' | 'userDefinedTypeParser'
>;

export function requireScope(scope: Scope | undefined): Scope {
  if (!scope)
    throw new Error("This Prisma client works only in a handler, on the handler's db: prisma(db)");
  return scope;
}

/** The adapter writes a time with no offset, and ignores the offset of one that it reads. */
const inUtc = (statement: Statement): Statement => ({ ...statement, needsUtc: true });

/** Prisma's ordinary adapter, with a pool that opens no connection and uses the caller's instead. */
export class TurnAdapter extends PrismaPg {
  constructor(options: AdapterOptions | undefined) {
    super({}, options);
  }

  override async connect(): ReturnType<PrismaPg['connect']> {
    const adapter = await super.connect();
    const ignore = (): void => undefined;
    Object.assign(adapter.underlyingDriver(), {
      query: (statement: Statement) => requireScope(currentScope()).send(inUtc(statement)),
      // For the transactions that Prisma starts by itself, as for a nested write.
      connect: () => {
        const connection = new Connection(requireScope(currentScope()));
        return Promise.resolve({
          query: (statement: Statement) => connection.query(inUtc(statement)),
          release: () => connection.release(),
          on: ignore,
          removeListener: ignore,
        });
      },
    });
    return adapter;
  }
}
