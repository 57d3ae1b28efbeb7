import pg from 'pg';

async function query(url: string, text: string, values: unknown[] = []) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query(text, values)).rows;
  } finally {
    await client.end();
  }
}

const CUT = `SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity
  WHERE datname = $1 AND pid <> pg_backend_pid() AND backend_type = 'client backend'`;
const dropSchemas = (kept: string) => `DO $$ BEGIN
  EXECUTE (SELECT 'DROP SCHEMA ' || string_agg(quote_ident(nspname), ', ') || ' CASCADE'
           FROM pg_namespace WHERE nspname !~ '^(pg_|information_schema|${kept}$)');
  CREATE SCHEMA public;
END $$;`;
const DELETE_ROWS = `SET LOCAL session_replication_role = replica; DO $$ DECLARE name text; BEGIN
  FOR name IN SELECT tablename FROM pg_tables WHERE schemaname = 'onceward' AND tablename !~ '^_' LOOP
    EXECUTE 'DELETE FROM onceward.' || name;
  END LOOP;
  PERFORM setval(('onceward.' || sequencename)::regclass, 1, false) FROM pg_sequences WHERE schemaname = 'onceward';
END $$`;
/** The databases whose tables a test has left as the migrations made them. */
const sound = new Set<string>();
const taken = new Set<string>();

/** An empty database. Making one is slow, so each worker reuses its own, and with `keepTables` our tables too. */
export async function takeDatabase({ keepTables = false } = {}) {
  const { TEST_DATABASE_URL: server = '', TEST_DATABASE_PREFIX, JEST_WORKER_ID } = process.env;
  // The two kinds are apart, so that a test which drops our tables does not make the next migrate.
  const stem = `${TEST_DATABASE_PREFIX}_${JEST_WORKER_ID}_${keepTables ? 'kept' : 'bare'}`;
  let slot = 0;
  while (taken.has(`${stem}_${slot}`)) slot++;
  const name = `${stem}_${slot}`;
  taken.add(name);
  const url = Object.assign(new URL(server), { pathname: name }).href;
  // For a user called `onceward`, what a test makes would else land in our schema, and be kept.
  const pool = new pg.Pool({ connectionString: url, options: '-c search_path=public' }).on(
    'error',
    () => {},
  );
  const sql = async (text: string, values?: unknown[]) => (await pool.query(text, values)).rows;
  try {
    await sql(CUT, [name]);
    await sql(
      sound.delete(name) && keepTables ? dropSchemas('onceward') + DELETE_ROWS : dropSchemas(''),
    );
  } catch (error) {
    if ((error as pg.DatabaseError).code !== '3D000') throw error;
    await query(server, `CREATE DATABASE ${name}`);
  }

  const isSuperuser = (await sql('SHOW is_superuser'))[0].is_superuser === 'on';
  let isDown = false;
  return {
    url,
    sql,
    async release() {
      if (keepTables && isSuperuser) sound.add(name);
      await pool.end().finally(() => taken.delete(name));
    },
    /** Cuts every connection and refuses new ones, as a server that is down does. */
    async down() {
      isDown = true;
      await query(server, `ALTER DATABASE ${name} ALLOW_CONNECTIONS false`);
      await query(server, CUT, [name]);
    },
    /** A copy as of now, as a backup has it. */
    async copy() {
      await query(server, CUT, [name]);
      await query(server, `CREATE DATABASE ${name}_copy TEMPLATE ${name}`);
      return {
        url: url.replace(name, `${name}_copy`),
        drop: () => query(server, `DROP DATABASE ${name}_copy WITH (FORCE)`),
      };
    },
    async up() {
      if (isDown) await query(server, `ALTER DATABASE ${name} ALLOW_CONNECTIONS true`);
      isDown = false;
    },
  };
}
