import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { finished } from 'node:stream/promises';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { SMTPServer, type SMTPServerDataStream, type SMTPServerSession } from 'smtp-server';
import { isLoopback } from '#libs/settings';
import { log } from '#libs/telemetry';
import type { Reception } from './reception.js';
import { Refusal } from './refusal.js';

export interface ListenerOptions {
  lmtp: boolean;
  name: string;
  maxBytes: number;
  tls: { cert: string; key: string } | null;
  requireTls: boolean;
}

const MOST_CLIENTS = 200;
const SILENCE_MS = 5 * 60_000;
/** Under the 30 s that an orchestrator waits before it kills. */
const FINISHING_MS = 20_000;

/** One port of the inbox: the SMTP or LMTP dialogue, and nothing of blogs. */
export class Listener {
  private readonly server: SMTPServer;
  /** By envelope, of which each mail of a connection has a new one. */
  private readonly destinations = new WeakMap<object, string>();
  private readonly inHand = new Map<string, Promise<unknown>>();

  constructor(
    private readonly reception: Reception,
    private readonly options: ListenerOptions,
  ) {
    this.server = new SMTPServer({
      ...options.tls,
      lmtp: options.lmtp,
      name: options.name,
      banner: 'Mailroll',
      size: options.maxBytes,
      // Without a certificate of ours, the library would offer one whose key is public.
      disabledCommands: options.tls ? ['AUTH'] : ['AUTH', 'STARTTLS'],
      disableReverseLookup: true,
      maxClients: MOST_CLIENTS,
      maxRecipients: 100,
      socketTimeout: SILENCE_MS,
      closeTimeout: FINISHING_MS,
      onMailFrom: (_sender, session, answer) => answer(this.tlsRefusal(session)),
      onRcptTo: ({ address }, session, answer) => {
        this.addRecipient(address, session).then(
          () => answer(),
          (error) => answer(asRefusal(error)),
        );
      },
      onData: (stream, session, answer) => {
        const answered = this.receive(stream, session).then(
          (words) => answer(null, words),
          (error) => answer(asRefusal(error)),
        );
        this.inHand.set(session.id, answered);
        void answered.then(() => this.inHand.get(session.id) === answered && this.inHand.delete(session.id));
      },
    });
    this.server.on('error', (error) => log.debug({ err: error }, 'An inbox connection failed'));
  }

  /** Resolves to the port. */
  async listen(port: number, host: string): Promise<number> {
    const socket = this.server.listen(port, host);
    await once(socket, 'listening');
    return (socket.address() as AddressInfo).port;
  }

  /** A mail that is coming in is finished and answered. Every other client is told to come back. */
  async close(): Promise<void> {
    this.server.close();
    this.dismiss((id) => !this.inHand.has(id), 421, '4.3.2 Shutting down. Try again shortly.');
    await Promise.race([Promise.all(this.inHand.values()), sleep(FINISHING_MS, null, { ref: false })]);
    await nextTurn();
    this.dismiss(() => true, 421, '4.3.2 Shutting down. Try again shortly.');
  }

  private tlsRefusal({ secure, remoteAddress }: SMTPServerSession): Refusal | null {
    if (secure || !this.options.requireTls || isLoopback(remoteAddress)) return null;
    return new Refusal(530, '5.7.0 Use STARTTLS first.');
  }

  private async addRecipient(address: string, { envelope, remoteAddress }: SMTPServerSession): Promise<void> {
    const destination = await this.reception.destinationOf(address, isLoopback(remoteAddress));
    // LMTP owes an answer for each recipient, and the library counts a repeated one once.
    const repeated =
      this.options.lmtp && envelope.rcptTo.some((one) => one.address.toLowerCase() === address.toLowerCase());
    // A mail streams to one blog. After a 452 the client sends it again for the others.
    if (repeated || (this.destinations.get(envelope) ?? destination) !== destination) {
      throw new Refusal(452, '4.5.3 Send the mail again for this recipient.');
    }
    this.destinations.set(envelope, destination);
  }

  private async receive(stream: SMTPServerDataStream, session: SMTPServerSession): Promise<string> {
    // Listening for errors makes a dropped connection one, so that half a mail is never taken for a whole.
    const ended = finished(stream).then(
      () => true,
      () => false,
    );
    try {
      const raw = stream.iterator({ destroyOnReturn: false });
      return await this.reception.receive(raw, this.destinations.get(session.envelope) as string);
    } catch (error) {
      throw stream.errored ? new Refusal(451, '4.4.2 The mail was cut short.') : error;
    } finally {
      this.discardRest(stream, session);
      await ended;
    }
  }

  /** A client hears no answer until it has sent everything, but one that never ends is not waited for. */
  private discardRest(stream: SMTPServerDataStream, session: SMTPServerSession): void {
    stream.removeAllListeners('readable');
    stream.resume().on('data', () => {
      if (stream.byteLength <= 2 * this.options.maxBytes + 2 ** 26) return;
      this.dismiss((id) => id === session.id, 552, '5.3.4 The mail is far too large.');
      stream.destroy();
    });
  }

  private dismiss(chosen: (sessionId: string) => boolean, code: number, words: string): void {
    for (const connection of this.server.connections) {
      if (!chosen(connection.id)) continue;
      connection.send(code, words);
      connection.close();
    }
  }
}

/** Whatever we did not mean to refuse is our own trouble, and the client keeps the mail. */
function asRefusal(error: unknown): Refusal {
  if (error instanceof Refusal) {
    log.info(`The inbox answered ${error.responseCode} ${error.message}`);
    return error;
  }
  log.error({ err: error }, 'The inbox could not take a mail, and asked for it again later');
  return new Refusal(451, '4.3.0 The mail cannot be stored just now. Try again later.');
}
