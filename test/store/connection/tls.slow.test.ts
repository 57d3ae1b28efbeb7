import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { findPostgres, startCluster, type Cluster } from '../../../harness/cluster.ts';
import { findProgram } from '../../../harness/daemon.ts';
import { createLog } from '../../../src/app/log.ts';
import { checkDatabase } from '../../../src/cli/subcommands/doctor/database.ts';
import { cancelStatement } from '../../../src/store/connection/cancel.ts';
import { Database } from '../../../src/store/database.ts';
import { describeWith } from '../../support/programs.ts';
import { until } from '../../support/until.ts';

const canRun = findProgram('openssl') && findPostgres();

describeWith('PostgreSQL or openssl', canRun, 'a server with a private CA', () => {
  let folder: string;
  let cluster: Cluster;
  const urlOf = (host: string, query: string) =>
    `postgresql://postgres@${host}:${cluster.port}/postgres?${query.replace('=@', `=${folder}/`)}`;

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'onceward-tls-'));
    const issue = (name: string, more = '') => {
      const args = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=${name} -keyout ${name}.key -out ${name}.crt ${more}`;
      execFileSync('openssl', args.trim().split(' '), { cwd: folder, stdio: 'pipe' });
    };
    issue('ca');
    issue('other');
    issue('server', '-CA ca.crt -CAkey ca.key -addext subjectAltName=DNS:localhost');
    const read = (name: string) => readFileSync(join(folder, name), 'utf8');
    cluster = await startCluster({
      settings: ['ssl = on'],
      files: {
        'server.crt': read('server.crt'),
        'server.key': read('server.key'),
        'pg_hba.conf': 'hostssl all all 127.0.0.1/32 trust\n',
      },
    });
  });
  afterAll(async () => {
    await cluster?.destroy();
    rmSync(folder, { recursive: true });
  });

  const NAME_TOO = /^ok: [^]*TLSv1\.\d, and the certificate's issuer and name are checked/;
  const NEEDS_CA = /^failed: [^]*add sslmode=verify-full&sslrootcert=/;
  test.each([
    ['localhost', 'sslmode=verify-full&sslrootcert=@ca.crt', NAME_TOO],
    ['localhost', 'sslmode=require&sslrootcert=@ca.crt', NAME_TOO],
    ['localhost', 'sslrootcert=@ca.crt', NAME_TOO],
    ['127.0.0.1', 'sslmode=verify-ca&sslrootcert=@ca.crt', /^ok: [^]*issuer is checked/],
    ['127.0.0.1', 'sslmode=verify-full&sslrootcert=@ca.crt', /^failed: [^]*use the host name/],
    ['localhost', 'sslmode=verify-ca&sslrootcert=@other.crt', NEEDS_CA],
    ['localhost', 'sslmode=require', NEEDS_CA],
    ['localhost', 'sslrootcert=system', NEEDS_CA],
    ['localhost', 'sslrootcert=@none.crt', /^failed: [^]*none\.crt[^]*Check the files/],
    ['localhost', 'sslmode=no-verify', /^warning: [^]*certificate is not checked/],
    ['localhost', 'sslmode=require&uselibpqcompat=true', /^warning: [^]*is not checked/],
    ['localhost', 'sslmode=disable', /^failed: [^]*may take only TLS/],
  ])('at %s with %s', async (host, query, words) => {
    const { status, detail, fix } = await checkDatabase({ DATABASE_URL: urlOf(host, query) });

    expect(`${status}: ${detail} ${fix}`).toMatch(words);
  });

  test('a statement can be cancelled', async () => {
    const db = new Database(urlOf('localhost', 'sslrootcert=@ca.crt'), createLog('silent'));
    const sleeping = `SELECT FROM pg_stat_activity WHERE wait_event = 'PgSleep'`;

    const cancelled = db.transaction(({ client }) =>
      Promise.all([
        client.query('SELECT pg_sleep(600)'),
        until('it', async () => (await db.query(sleeping))[0]).then(() => cancelStatement(client)),
      ]),
    );

    await expect(cancelled.finally(() => db.close())).rejects.toThrow(/due to user request/);
  });
});
