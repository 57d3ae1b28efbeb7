// `pg` has the server describe a statement's columns each time that it runs, and reads that anew.
// PostgreSQL refuses to run a prepared statement whose columns have changed, so once is enough.
import pg from 'pg';

type Row = Record<string, unknown>;
type Done = (error: Error | undefined, rows: Row[]) => void;
type Column = readonly [name: string, parse: (text: string) => unknown];

/** A statement that one connection has prepared and run. */
interface Known {
  readonly columns: readonly Column[];
  /** Each row starts as a copy of this, so that V8 gives them all one shape. */
  readonly blank: Row;
}

/** `pg`'s typings give `submit` as a property, which a subclass could not replace by a method. */
const Query = pg.Query as unknown as new (
  text: string,
  values: undefined,
  callback: (error: Error | undefined) => void,
) => object;

class KnownQuery extends Query implements pg.Submittable {
  readonly #bind: pg.BindConfig;
  readonly #known: Known;
  readonly #rows: Row[];
  #failure: Error | undefined;

  constructor(text: string, bind: pg.BindConfig, known: Known, done: Done) {
    const rows: Row[] = [];
    super(text, undefined, (error) => done(error ?? this.#failure, rows));
    [this.#bind, this.#known, this.#rows] = [bind, known, rows];
  }

  submit(connection: pg.Connection): void {
    connection.bind(this.#bind, true);
    connection.execute(null, true);
    connection.sync();
  }

  handleDataRow({ fields }: { readonly fields: readonly (string | null)[] }): void {
    const row = { ...this.#known.blank };
    try {
      for (const [index, [name, parse]] of this.#known.columns.entries()) {
        const text = fields[index] ?? null;
        if (text !== null) row[name] = parse(text);
      }
    } catch (error) {
      // Thrown from here, it would end the process.
      this.#failure ??= error as Error;
    }
    this.#rows.push(row);
  }
}

const knownOn = new WeakMap<pg.Client, Map<string, Known>>();

function remember(client: pg.Client, name: string, fields: readonly pg.FieldDef[]): void {
  const statements = knownOn.get(client) ?? new Map<string, Known>();
  if (statements.has(name)) return;
  const parserOf = client.getTypeParser.bind(client) as (type: number) => Column[1];
  const columns = fields.map((field): Column => [field.name, parserOf(field.dataTypeID)]);
  const blank = Object.fromEntries(fields.map((field) => [field.name, null]));
  knownOn.set(client, statements.set(name, { columns, blank }));
}

const isText = (value: unknown): value is string => typeof value === 'string';

/** With no name, the statement is not kept on the connection. */
export function queryOf(
  client: pg.Client,
  name: string | undefined,
  text: string,
  values: readonly unknown[],
  done: Done,
): pg.Submittable {
  const known = name === undefined ? undefined : knownOn.get(client)?.get(name);
  // Any other value needs `pg`'s conversion. The busiest statements take only text.
  if (known && values.every(isText))
    return new KnownQuery(text, { statement: name, values: [...values] }, known, done);

  // Given options instead, `pg` would copy them descriptor by descriptor for every statement.
  const query = new pg.Query<Row>(text, [...values], (error, result) => {
    if (!error && name !== undefined) remember(client, name, result.fields);
    done(error, error ? [] : result.rows);
  });
  return Object.assign(query, { name });
}
