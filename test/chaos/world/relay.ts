import { once } from 'node:events';
import { connect, createServer, type Socket } from 'node:net';
import { freePort } from '#test/ports';

/** The network between Mailroll and a server on loopback. */
export async function startRelay(serverPort: number) {
  const sockets = new Set<Socket>();
  let silent = false;

  function hold(socket: Socket): Socket {
    sockets.add(socket);
    return socket
      .setNoDelay()
      .on('error', () => {})
      .on('close', () => sockets.delete(socket));
  }

  const listener = createServer((client) => {
    hold(client);
    if (silent) return;
    const server = hold(connect(serverPort, '127.0.0.1'));
    client.pipe(server).pipe(client);
    client.on('close', () => server.destroy());
    server.on('error', () => client.destroy());
  });
  const port = await freePort();
  await once(listener.listen(port, '127.0.0.1'), 'listening');

  const drop = () => sockets.forEach((socket) => socket.destroy());
  return {
    port,
    drop,
    /** The connections that it catches stay open, and never carry a byte again. */
    fallSilent() {
      silent = true;
      for (const socket of sockets) socket.unpipe().pause();
    },
    answerAgain: () => void (silent = false),
    destroy: () => (drop(), listener.close()),
  };
}
