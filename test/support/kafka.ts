// librdkafka's mock cluster, which kcat runs, behind a front that fails on demand and adds TLS and SASL.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import { createServer as createTlsServer, type TlsOptions } from 'node:tls';
import { promisify } from 'node:util';
import { saslServer, type Account } from './kafka-sasl.ts';
import { until } from './until.ts';
import { afterTest } from './world.ts';

const API = { produce: 0, metadata: 3, versions: 18 };

export interface Consumed {
  partition: number;
  key: string;
  position: number;
  headers: Record<string, string>;
  payload: string;
}

/** `down` drops connections, `hung` reads and never answers, and `unacknowledged` writes but does not say so. */
type Mode = 'up' | 'down' | 'hung' | 'unacknowledged';

const int32 = (value: number) => Buffer.from(value.toString(16).padStart(8, '0'), 'hex');
const framed = (body: Buffer) => Buffer.concat([int32(body.length), body]);
const addressAt = (port: number) => Buffer.concat([Buffer.from('127.0.0.1'), int32(port)]);

function onFrames(socket: Socket, take: (frame: Buffer) => void) {
  let rest = Buffer.alloc(0);
  socket.on('data', (data: Buffer) => {
    rest = Buffer.concat([rest, data]);
    while (rest.length >= 4 && rest.length >= 4 + rest.readInt32BE()) {
      const end = 4 + rest.readInt32BE();
      take(rest.subarray(4, end));
      rest = rest.subarray(end);
    }
  });
}

async function startMock(brokers: number) {
  // With this option kcat connects only to the cluster that it starts, for as long as its input is open.
  const mock = ['-X', `test.mock.num.brokers=${brokers}`, '-d', 'mock'];
  const child = spawn('kcat', ['-P', '-b', '127.0.0.1:1', '-t', 'keep', ...mock]);
  afterTest(() => child.kill('SIGKILL'));
  let said = '';
  child.stderr.on('data', (data) => (said = said.length < 10_000 ? said + data : said));
  const [, servers] = await until('the mock cluster', () =>
    /bootstrap\.servers=(\S+)\s/.exec(said),
  );
  return servers;
}

export async function startKafka({ tls, account }: { tls?: TlsOptions; account?: Account } = {}) {
  const servers = await startMock(3);
  const ports = new Map<number, number>();
  const sockets = new Set<Socket>();
  const state = { mode: 'up' as Mode, produced: 0, requests: 0 };

  function serve(client: Socket, port: number) {
    if (state.mode === 'down') return void client.destroy();
    const broker = connect(port, '127.0.0.1');
    const asked = new Map<number, number>();
    const sasl = account && saslServer(account);
    for (const socket of [client, broker]) {
      sockets.add(socket);
      socket.setNoDelay().on('error', () => {});
      socket.on('close', () => (sockets.delete(socket), client.destroy(), broker.destroy()));
    }
    onFrames(client, (request) => {
      const api = request.readInt16BE();
      state.requests++;
      if (state.mode === 'hung') return;
      if (sasl && !sasl.isDone() && api !== API.versions) {
        const answer = sasl.answer(request);
        return void (answer ? client.write(framed(answer)) : client.destroy());
      }
      asked.set(request.readInt32BE(4), api);
      broker.write(framed(request));
    });
    onFrames(broker, (answer) => {
      const api = asked.get(answer.readInt32BE());
      if (api === API.produce) state.produced++;
      if (api === API.produce && state.mode === 'unacknowledged') return;
      // Or the client would go to the brokers themselves next.
      for (const [real, front] of api === API.metadata ? ports : []) {
        const at = answer.indexOf(addressAt(real));
        if (at >= 0) addressAt(front).copy(answer, at);
      }
      client.write(framed(sasl && api === API.versions ? sasl.advertise(answer) : answer));
    });
  }

  for (const port of servers.split(',').map((server) => Number(server.split(':')[1]))) {
    const accept = (client: Socket) => serve(client, port);
    const server = tls ? createTlsServer(tls, accept) : createServer(accept);
    await once(server.listen(0, '127.0.0.1'), 'listening');
    ports.set(port, (server.address() as AddressInfo).port);
    afterTest(() => (server.close(), sockets.forEach((socket) => socket.destroy())));
  }

  const kcat = async (...args: string[]) =>
    (await promisify(execFile)('kcat', ['-b', servers, ...args], { maxBuffer: 2 ** 26 })).stdout;

  return {
    state,
    sockets,
    env: {
      ONCEWARD_KAFKA_BROKERS: [...ports.values()].map((port) => `127.0.0.1:${port}`).join(),
      ONCEWARD_KAFKA_TLS: tls ? 'on' : 'off',
    },
    /** Connections that are open are dropped, unless they are to fail in silence. */
    set(mode: Mode) {
      state.mode = mode;
      if (mode === 'down' || mode === 'up') for (const socket of sockets) socket.destroy();
    },
    /** The mock makes any topic that it is asked about. */
    create: (topic: string) => kcat('-L', '-t', topic),
    /** All of a topic, by `kcat -C` from the brokers themselves. Each partition is in its own order. */
    async read(topic: string): Promise<Consumed[]> {
      const lines = await kcat('-C', '-t', topic, '-o', 'beginning', '-e', '-q', '-J');
      return (lines.match(/.+/g) ?? []).map((line) => {
        const { partition, key, payload, headers: flat } = JSON.parse(line);
        const headers = Object.fromEntries(
          (flat as string[]).flatMap((name, at) => (at % 2 ? [] : [[name, flat[at + 1]]])),
        );
        return { partition, key, payload, headers, position: Number(headers['onceward-position']) };
      });
    },
  };
}
