import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { createServer, Server, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { afterAll, afterEach, beforeAll, describe, expect, jest, test } from '@jest/globals';
import pg from 'pg';
import {
  EmbeddedError,
  startEmbedded,
  type EmbeddedServer,
} from '../../src/store/embedded/server.ts';

const APP = fileURLToPath(new URL('embedded-app.mjs', import.meta.url));
const PATH = process.env.PATH;

const scratch = fs.mkdtempSync(join(tmpdir(), 'onceward-embedded-'));
const servers: EmbeddedServer[] = [];
const children: ChildProcess[] = [];
const homes = new Set([scratch]);

/** Most tests share one cluster with one row, and each of them must leave that row readable. */
const shared = join(scratch, 'shared data');
let pidFile: string;

async function start(dataDir: string): Promise<EmbeddedServer> {
  const server = await startEmbedded(dataDir);
  servers.push(server);
  homes.add(dirname(server.folder));
  return server;
}

function run(...args: string[]) {
  const child = spawn(process.execPath, args, {
    env: { PATH, HOME: scratch, ONCEWARD_POSTGRES_BIN: process.env.ONCEWARD_POSTGRES_BIN },
    stdio: ['pipe', 'pipe', 'inherit'],
    detached: true,
  });
  children.push(child);
  return child;
}

async function startApp(dataDir: string, ending = 'never') {
  const app = run(APP, dataDir, ending);
  const exited = once(app, 'exit');
  const [line] = await once(app.stdout, 'data');
  return { app, exited, url: String(line).trim() };
}

async function ask(url: string, sql: string): Promise<unknown> {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query({ text: sql, rowMode: 'array' })).rows?.[0]?.[0];
  } finally {
    await client.end();
  }
}

async function until(holds: () => boolean): Promise<void> {
  for (let tries = 0; tries < 2000 && !holds(); tries++) await sleep(10);
  expect(holds()).toBe(true);
}

const remember = (url: string) => ask(url, `create table notes as select 'ação' as note`);
const recall = (url: string) => ask(url, 'select note from notes');
const postgresPid = () => parseInt(fs.readFileSync(pidFile, 'utf8'));
const modeOf = (path: string) => fs.statSync(path).mode & 0o777;

beforeAll(async () => {
  const server = await start(shared);
  pidFile = join(server.folder, 'postmaster.pid');
  await remember(server.url);
  await server.stop();
});

afterEach(async () => {
  jest.restoreAllMocks();
  process.env.PATH = PATH;
  for (const child of children.splice(0)) child.stdin?.destroy();
  await Promise.all(servers.splice(0).map((server) => server.stop()));
});

afterAll(() => {
  for (const home of homes) fs.rmSync(home, { recursive: true, force: true, maxRetries: 5 });
});

test('the server is private, durable and speaks UTF-8', async () => {
  const { url } = await start(shared);

  expect(await ask(url, 'show listen_addresses')).toBe('127.0.0.1');
  expect(await ask(url, 'show unix_socket_directories')).toBe('');
  expect(await ask(url, 'show fsync')).toBe('on');
  expect(await ask(url, 'show synchronous_commit')).toBe('on');
  expect(Number(await ask(url, 'show max_connections'))).toBeGreaterThanOrEqual(200);
  expect(await ask(url, 'select upper(note) from notes')).toBe('AÇÃO');
  await ask(url, 'create database another');
  await expect(recall(url.replace(/:\w+@/, ':wrong@'))).rejects.toThrow(/authentication failed/);
  expect(modeOf(shared)).toBe(0o700);
  expect(modeOf(join(shared, 'postgres.password'))).toBe(0o600);
});

test('stop waits for a clean shutdown, however often it is called', async () => {
  const server = await start(shared);
  const idle = new pg.Client(server.url).on('error', () => {});
  await idle.connect();

  await Promise.all([server.stop(), server.stop()]);
  await server.stop();

  expect(fs.existsSync(pidFile)).toBe(false);
  await idle.end();
});

test('an app that simply ends takes the server with it', async () => {
  const { exited } = await startApp(shared, 'at-once');
  await exited;

  await until(() => !fs.existsSync(pidFile));
});

test('after Ctrl-C the app can still use the database', async () => {
  const { app, exited } = await startApp(shared, 'on-sigint');
  process.kill(-app.pid!, 'SIGINT');

  expect(await exited).toEqual([0, null]);
});

test('a second app is refused while the first lives, and takes over once it is killed', async () => {
  const { app, exited, url } = await startApp(shared);
  const first = postgresPid();

  await expect(start(shared)).rejects.toThrow(/already using/);
  expect(await recall(url)).toBe('ação');

  app.kill('SIGKILL');
  await exited;
  expect(await recall((await start(shared)).url)).toBe('ação');
  expect(postgresPid()).not.toBe(first);
});

test('of three starts at once on an empty folder, exactly one wins', async () => {
  const dataDir = join(scratch, 'raced');
  const outcomes = await Promise.allSettled([start(dataDir), start(dataDir), start(dataDir)]);

  const refusals = outcomes.flatMap((o) => (o.status === 'rejected' ? [o.reason] : []));
  expect(refusals).toEqual([expect.any(EmbeddedError), expect.any(EmbeddedError)]);
  expect(await ask(servers[0]!.url, 'select 1')).toBe(1);
});

test('a commit survives the killing of PostgreSQL', async () => {
  const killed = await start(shared);
  await ask(killed.url, 'create table late as select 7 as n');
  process.kill(postgresPid(), 'SIGKILL');
  await killed.stop();

  expect(await ask((await start(shared)).url, 'select n from late')).toBe(7);
});

test('a stale pid file does not block the start, and the pid’s new owner is left alone', async () => {
  const earlier = await start(shared);
  const stale = fs.readFileSync(pidFile, 'utf8');
  await earlier.stop();
  const bystander = run('-e', 'process.stdin.resume()');
  fs.writeFileSync(pidFile, stale.replace(/^\d+/, String(bystander.pid)));

  expect(await recall((await start(shared)).url)).toBe('ação');
  expect([bystander.exitCode, bystander.signalCode]).toEqual([null, null]);
});

test('a first start that was killed halfway is done again', async () => {
  const dataDir = join(scratch, 'interrupted');
  const app = run(APP, dataDir);
  const note = join(dataDir, 'postgres.location');
  const home = () => (fs.existsSync(note) ? fs.readFileSync(note, 'utf8').trim() : dataDir);
  const isBegun = (name: string) => fs.existsSync(join(home(), name, 'cluster', 'PG_VERSION'));
  await until(() => fs.existsSync(dataDir) && fs.readdirSync(home()).some(isBegun));
  process.kill(-app.pid!, 'SIGKILL');
  await once(app, 'exit');

  expect(await ask((await start(dataDir)).url, 'select 1')).toBe(1);
  expect(fs.readdirSync(home()).filter(isBegun)).toEqual([]);
});

test('losing the race for a port leads to another port', async () => {
  const rival = createServer().listen(0, '127.0.0.1').unref();
  await once(rival, 'listening');
  const taken = rival.address() as AddressInfo;
  jest.spyOn(Server.prototype, 'address').mockReturnValueOnce(taken);

  const { url } = await start(shared);
  rival.close();

  expect(fs.readFileSync(join(shared, 'postgres.log'), 'utf8')).toContain('could not bind');
  expect(await recall(url)).toBe('ação');
});

test('a failed start shows the log and frees the folder', async () => {
  const settings = join(dirname(pidFile), 'postgresql.auto.conf');
  fs.writeFileSync(settings, 'no_such_setting = 1\n');
  await expect(start(shared)).rejects.toThrow(/did not start.*no_such_setting/s);

  fs.writeFileSync(settings, '');
  expect(await recall((await start(shared)).url)).toBe('ação');
});

test('a folder that is not a cluster is refused and kept', async () => {
  const file = join(scratch, 'foreign', 'postgres', 'mine.txt');
  fs.mkdirSync(dirname(file), { recursive: true });
  fs.writeFileSync(file, '');

  await expect(start(join(scratch, 'foreign'))).rejects.toThrow(EmbeddedError);
  expect(fs.existsSync(file)).toBe(true);
});

(process.geteuid?.() === 0 ? describe : describe.skip)('as root without unshare', () => {
  test('the cluster goes where nobody can reach it, and is never replaced by an empty one', async () => {
    const dataDir = join(scratch, 'hidden');
    process.env.PATH = scratch;
    const first = await start(dataDir);
    await remember(first.url);
    await first.stop();
    expect(first.folder).toMatch(/^\/var\/lib\/onceward-/);
    expect(modeOf(dataDir)).toBe(0o700);

    process.env.PATH = PATH;
    const second = await start(dataDir);
    expect(await recall(second.url)).toBe('ação');
    await second.stop();

    fs.chmodSync(dirname(first.folder), 0o777);
    await expect(start(dataDir)).rejects.toThrow(/others could have changed/);
    fs.rmSync(dirname(first.folder), { recursive: true });
    await expect(start(dataDir)).rejects.toThrow(/is gone/);
  });

  test('a cluster that needs unshare is refused, not started anew elsewhere', async () => {
    const dataDir = join(scratch, 'masked');
    fs.mkdirSync(join(dataDir, 'postgres'), { recursive: true });
    process.env.PATH = scratch;

    await expect(start(dataDir)).rejects.toThrow(/unshare/);
  });
});
