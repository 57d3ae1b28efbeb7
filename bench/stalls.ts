// For how long does the largest input of each kind hold the event loop? An argument picks steps by name.
import { createHmac, randomUUID } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fromRoot } from '../harness/paths.ts';
import { ADMIN_TOKEN, META_ACCOUNT } from '../harness/settings.ts';
import { withEnvironment } from './environment.ts';
import * as input from './stalls/inputs.ts';

const CALLBACK_PATH = 'a-path-that-nobody-can-guess';
const MEGABYTE = 2 ** 20;
const wanted = new RegExp(process.argv[2] ?? '');

await withEnvironment(async ({ folder, standIn, createDatabase, serve }) => {
  const STALLS_FILE = join(folder, 'stalls');
  const { url } = await serve({
    ...(await createDatabase('stalls')),
    STALLS_FILE,
    NODE_OPTIONS: `--import=${JSON.stringify(fromRoot('bench/stalls/probe.mjs'))}`,
    PROVIDER_BANK_CALLBACK_PATH: CALLBACK_PATH,
  });

  async function send(route: string, body?: Buffer): Promise<{ status: number; text: string }> {
    const [method, path = ''] = route.split(' ');
    const signature = createHmac('sha256', META_ACCOUNT.appSecret).update(body ?? '');
    const headers = {
      authorization: `Bearer ${ADMIN_TOKEN}`,
      'idempotency-key': randomUUID(),
      'x-hub-signature-256': `sha256=${signature.digest('hex')}`,
    };
    const response = await fetch(url + path, { method, headers, body });
    return { status: response.status, text: await response.text() };
  }
  const get = async <T>(path: string): Promise<T> =>
    JSON.parse((await send(`GET ${path}`)).text) as T;

  /** Prints the longest turn of the event loop from now until `then` has ended. */
  async function step(
    name: string,
    status: number,
    route: string,
    body?: () => object,
    then?: (answer: string) => Promise<unknown>,
  ): Promise<void> {
    if (!wanted.test(name)) return;
    const made = body?.();
    const sent = made && (Buffer.isBuffer(made) ? made : Buffer.from(JSON.stringify(made)));
    // Making that may have outlasted an idle connection, whose closing is noticed only now.
    await sleep(100);
    writeFileSync(STALLS_FILE, '');
    const start = performance.now();
    const answer = await send(route, sent);
    if (answer.status === status) await then?.(answer.text);
    else {
      console.error(`${name}: ${answer.status} ${answer.text.slice(0, 300)}`);
      process.exitCode = 1;
    }
    const seconds = (performance.now() - start) / 1000;
    await sleep(200);
    const longest = Math.max(0, ...readFileSync(STALLS_FILE, 'utf8').split('\n').map(Number));
    console.log(`| ${name} | ${answer.status} | ${seconds.toFixed(1)} s | ${longest} ms |`);
  }

  const repliesTo = (senders: number): Promise<unknown> =>
    Promise.all(
      input.times(
        senders,
        (n) => new Promise((heard) => standIn.onMessageTo(String(12_027_000_000 + n), heard)),
      ),
    );
  async function chat(name: string, senders: number, text: string): Promise<void> {
    const replies = repliesTo(senders);
    const body = (): object => input.webhook(senders, text);
    await step(name, 200, 'POST /webhooks/whatsapp', body, () => replies);
  }

  async function someOfJob(answer: string): Promise<void> {
    const path = `/v1/jobs/${(JSON.parse(answer) as { job_id: string }).job_id}`;
    while ((await get<{ processed: number }>(path)).processed < 5000) await sleep(100);
    await send(`POST ${path}/stop`);
  }

  console.log('| Input | Answer | It took | Longest stall |\n| --- | --- | --- | --- |');
  const [read, batch] = ['POST /v1/actors/read-csv', 'POST /v1/actors/batch'];
  await step('People: a CSV of 200,000', 200, read, () => input.sheet(200_000, 'csv'));
  await step('People: a workbook of 100,000', 200, read, () => input.sheet(100_000, 'xlsx'));
  await step('People: a batch of 1,000', 200, batch, () => ({ items: input.people(1000) }));
  const bulk = (): object => ({ items: input.people(100_000, 230) });
  await step('People: a job of 100,000 in 31 MB', 202, `${batch}?mode=bulk`, bulk, someOfJob);
  const empties = (count: number) => (): object => ({ items: input.times(count, () => ({})) });
  await step('JSON: 1 MB of empty objects', 413, batch, empties(340_000));
  await step('JSON: 30 MB of empty objects', 413, `${batch}?mode=bulk`, empties(10_000_000));

  await chat('Webhook: 1,000 messages in 4 MB', 1000, 'help'.padEnd(4000));
  await chat('Webhook: 100 texts of 4,000 characters', 100, 'please pay the supplier '.repeat(165));
  await step('Callback: 1 MB', 200, `POST /webhooks/providers/bank/${CALLBACK_PATH}`, () => ({
    ids: input.times(140_000, (n) => n),
  }));
  await step('File: 25 MB', 200, 'POST /v1/actors/+12026000001/files', () =>
    Buffer.alloc(25 * 1e6, 'text '),
  );
  await step('Evidence: all of it as CSV', 200, 'GET /v1/evidence?format=csv');
  await step('Evidence: 1,000 entries of the log', 200, 'GET /v1/log/entries?count=1000');
  await step('Evidence: an audit of 1,000', 200, 'GET /v1/audit?limit=1000');

  const registries = {
    '1,000 commands': input.manyCommands,
    '30,000 phrases': input.manyPhrases,
    '24 languages': input.manyLanguages,
  };
  for (const [kind, make] of Object.entries(registries)) {
    const [files, name] = [make(1), `Registry of ${kind}`];
    if (JSON.stringify(files).length < 0.5 * MEGABYTE) throw new Error(`${name} is too small`);
    const { revision } = await get<{ revision: number }>('/v1/registry');
    const publish = (): object => ({ files, expected_revision: revision });
    await step(`${name}: publish`, 200, 'PUT /v1/registry', publish);
    await step(`${name}: first load`, 200, 'GET /v1/registry/commands');
    await chat(`${name}: first free wording`, 1, 'could you kindly do the thing for me');
    await chat(`${name}: help`, 1, 'help');
    await step(`${name}: check an edit`, 200, 'POST /v1/registry/check', () => ({
      files: make(2),
    }));
    const trial = (): object => ({ files: make(3), text: 'hello there' });
    await step(`${name}: try a draft`, 200, 'POST /v1/registry/try', trial);
    await step(`${name}: diff`, 200, `GET /v1/registry/revisions/${revision + 1}/diff`);
  }
});
