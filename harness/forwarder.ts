import { connect, createServer, type Socket } from 'node:net';
import { listenOnLoopback } from './listen.ts';

export interface Forwarder {
  readonly port: number;
  /** Where new connections go. Those that are open stay where they are, as after a change of DNS. */
  target: number;
  /** Open connections pass nothing on from now, not even their end, as when a host vanishes. */
  silence(): void;
  cut(): void;
  close(): void;
}

/** One address on loopback that leads to a port which can change. */
export async function startForwarder(target: number): Promise<Forwarder> {
  const sockets = new Set<Socket>();
  const silenced = new WeakSet<Socket>();
  const pass = (from: Socket, to: Socket): void => {
    const end = (): void => {
      if (!silenced.has(from)) to.destroySoon();
    };
    sockets.add(from);
    from
      .on('data', (chunk) => silenced.has(from) || to.write(chunk))
      .on('error', end)
      .on('end', end)
      .on('close', () => (end(), sockets.delete(from)));
  };
  const options = { noDelay: true, allowHalfOpen: true };
  const server = createServer(options, (client) => {
    const backend = connect({ ...options, host: '127.0.0.1', port: forwarder.target });
    pass(client, backend);
    pass(backend, client);
  });
  const forwarder: Forwarder = {
    port: await listenOnLoopback(server),
    target,
    silence: () => sockets.forEach((socket) => silenced.add(socket)),
    cut: () => sockets.forEach((socket) => socket.destroy()),
    close() {
      server.close();
      forwarder.cut();
    },
  };
  return forwarder;
}
