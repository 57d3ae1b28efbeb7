// How the owner of a table tells a rotation of the secret what it must move, and how.
import type { Keyring } from './keyring.ts';

/**
 * A column of MACs or of sealed values. Write it only within a `Work`, or by a statement that checks
 * `KEY_EPOCH`: a rotation waits for no other writer.
 */
export interface ProtectedColumn {
  readonly table: string;
  readonly column: string;
  /** The table's primary key, in its order. */
  readonly key: readonly string[];
  /** A whole row's value under the current secret, or `undefined` if the row was altered. */
  readonly renew: (keyring: Keyring, row: never) => string | undefined;
}

type Names<Row> = readonly (keyof Row & string)[];

/** The column `mac`. `signed` gives what `Keyring.mac` is given for a row. */
export function macColumn<Row extends { readonly mac: string }, Signed = Row>(
  table: string,
  key: Names<Row>,
  signed: (row: Row) => readonly [Signed, Names<Signed>],
): ProtectedColumn {
  const renew = (keyring: Keyring, row: Row): string | undefined =>
    keyring.fits(row.mac, table, ...signed(row)) ? keyring.mac(table, ...signed(row)) : undefined;
  return { table, column: 'mac', key, renew };
}

export function sealedColumn<Row>(
  table: string,
  key: Names<Row>,
  column: keyof Row & string,
  ownerOf: (row: Row) => string,
): ProtectedColumn {
  function renew(keyring: Keyring, row: Row): string | undefined {
    const owner = ownerOf(row);
    try {
      return keyring.seal(keyring.open(String(row[column]), owner), owner);
    } catch {
      return undefined;
    }
  }
  return { table, column, key, renew };
}
