import { randomInt } from 'node:crypto';
import { createSocket } from 'node:dgram';
import { createServer } from 'node:net';

// Below the range that the system hands to outgoing connections, so a port can be closed and opened again.
const FIRST = 12_000;
const LAST = 27_000;

/** A TCP port of 127.0.0.1 that no other test, in any run, is given while this process lives. */
export async function freePort(): Promise<number> {
  for (let attempt = 0; attempt < 100; attempt++) {
    const port = randomInt(FIRST, LAST);
    if ((await reserve(port)) && (await canListen(port))) return port;
  }
  throw new Error(`Found no free port between ${FIRST} and ${LAST}.`);
}

/** The UDP port of the same number is the lock: the system frees it however this process ends. */
function reserve(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const lock = createSocket('udp4').unref();
    lock.once('error', () => lock.close(() => resolve(false)));
    lock.bind(port, '127.0.0.1', () => resolve(true));
  });
}

function canListen(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const server = createServer((socket) => socket.destroy());
    server.once('error', () => resolve(false));
    server.listen(port, '127.0.0.1', () => server.close(() => resolve(true)));
  });
}
