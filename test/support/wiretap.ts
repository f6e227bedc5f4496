import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';

export type Wiretap = Awaited<ReturnType<typeof startWiretap>>;

/** Stands between a client and a server on this machine, to see what the client says and to spoil the line. */
export async function startWiretap(serverPort: number) {
  const lines = new Set<{ client: Socket; server: Socket; silent: boolean }>();
  const tap = {
    port: 0,
    connections: 0,
    said: '',
    /** Sees each of the client's commands. It may change one, answer it itself, or cut the line. */
    meddle: (command: string, _client: Socket): string | null => command,
    /** Sees what the server says, before the client does. */
    overhear: (_bytes: Buffer): void => {},
    /** The present connections carry nothing more, and do not close. */
    silence: () => lines.forEach((line) => (line.silent = true)),
    open: () => lines.size,
    /** The same mailbox by way of the tap, in the clear. */
    url: (url: string, more = '') => `${url.replace(`:${serverPort}`, `:${tap.port}`)}?tls=off${more}`,
    async destroy() {
      lines.forEach(({ client }) => client.destroy());
      await once(listener.close(), 'close');
    },
  };
  const listener = createServer({ noDelay: true }, (client) => {
    const line = { client, server: connect({ port: serverPort, host: '127.0.0.1', noDelay: true }), silent: false };
    const end = () => (lines.delete(line), client.destroy(), line.server.destroy());
    lines.add(line);
    tap.connections++;
    client.on('error', end).on('close', end);
    line.server.on('error', end).on('close', () => line.silent || client.end());
    line.server.on('data', (bytes) => line.silent || (tap.overhear(bytes), client.write(bytes)));
    client.on('data', (bytes) => {
      if (line.silent) return;
      tap.said += bytes.toString('latin1');
      const command = tap.meddle(bytes.toString('latin1'), client);
      if (command !== null) line.server.write(command, 'latin1');
    });
  });
  await once(listener.listen(0, '127.0.0.1'), 'listening');
  tap.port = (listener.address() as AddressInfo).port;
  return tap;
}
