import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { Readable } from 'node:stream';
import { isAscii } from 'node:buffer';
import SMTPConnection, { type SMTPConnectionSendInfo } from 'nodemailer/lib/smtp-connection';
import type { SmtpMechanism, SmtpRoute } from '#libs/settings';
import { digestMd5 } from '../sasl/digest-md5.js';
import { runExchange, type Credentials, type Exchange } from '../sasl/exchange.js';
import { ntlm } from '../sasl/ntlm.js';
import { xoauth2 } from '../sasl/xoauth2.js';
import type { Envelope } from '../transport.js';

export type SmtpServer = SmtpRoute & { ca?: string | Buffer | undefined };

/** nodemailer speaks the others. It has XOAUTH2 too, but tries a refused token twice. */
const OWN_MECHANISMS: Partial<Record<SmtpMechanism, (credentials: Credentials) => Exchange>> = {
  'DIGEST-MD5': digestMd5,
  NTLM: ntlm,
  XOAUTH2: xoauth2,
};

/** One conversation with the server, as promises. Its errors are nodemailer's. */
export class Connection {
  /** The mechanisms that the server offers, in capitals. */
  offered: string[] = [];
  mailsSent = 0;
  /** Whether any of the latest mail's bytes went out, after which the server may have it. */
  mailWentOut = false;
  private interrupt: (error: Error) => void = () => undefined;

  private constructor(private readonly smtp: SMTPConnection) {
    smtp.on('error', (error: Error) => this.interrupt(error));
    // A call's own error says more, and comes in the same tick.
    smtp.on('end', () => queueMicrotask(() => this.interrupt(new Error('Connection closed unexpectedly'))));
  }

  static async open(server: SmtpServer): Promise<Connection> {
    const smtp = new SMTPConnection({
      connection: await openSocket(server),
      host: server.host,
      port: server.port,
      name: server.ehloName,
      secure: server.implicitTls,
      requireTLS: server.strictTls,
      ignoreTLS: server.tlsOff,
      opportunisticTLS: !server.strictTls,
      tls: { rejectUnauthorized: server.strictTls, ca: server.ca },
      connectionTimeout: server.connectTimeoutMs,
      greetingTimeout: server.connectTimeoutMs,
      socketTimeout: server.timeoutMs,
    });
    const connection = new Connection(smtp);
    await connection.call((done) => smtp.connect(done));
    // The last thing said is the answer to EHLO. nodemailer's own list leaves out what it cannot speak.
    const lines = [...(smtp.lastServerResponse || '').toUpperCase().matchAll(/^250[ -]AUTH[ =](.*)$/gm)];
    connection.offered = [...new Set(lines.flatMap((line) => line[1]!.match(/[\w-]+/g) ?? []))];
    return connection;
  }

  get encrypted(): boolean {
    return this.smtp.secure;
  }

  get usable(): boolean {
    return !this.smtp.destroyed;
  }

  async logIn(mechanism: SmtpMechanism, credentials: Credentials): Promise<void> {
    const own = OWN_MECHANISMS[mechanism];
    if (own) this.smtp.customAuth.set('OWN', (smtp) => runExchange(smtp, mechanism, own(credentials)));
    const login = { method: own ? 'OWN' : mechanism, user: credentials.user, pass: credentials.secret };
    await this.call((done) => this.smtp.login(login, done));
  }

  send(raw: Buffer, { from, to }: Envelope): Promise<SMTPConnectionSendInfo> {
    this.mailWentOut = false;
    const body = new Readable({
      read: () => {
        this.mailWentOut = true;
        body.push(raw);
        body.push(null);
      },
    });
    const envelope = { from, to, size: raw.length, use8BitMime: !isAscii(raw) };
    return this.call((done) => this.smtp.send(envelope, body, done));
  }

  /** Says goodbye, but does not wait to be answered. */
  close(): void {
    if (this.usable) this.smtp.quit();
    this.smtp.close();
  }

  /** nodemailer never calls back if the connection dies during a login, so that settles the call too. */
  private call<T>(start: (done: (error?: Error | null, result?: T) => void) => void): Promise<T> {
    return new Promise((resolve, reject) => {
      this.interrupt = reject;
      start((error, result) => (error ? reject(error) : resolve(result as T)));
    });
  }
}

/** nodemailer would ask DNS before the hosts file, even for localhost, on whose name the TLS rule relies. */
async function openSocket({ host, port, connectTimeoutMs }: SmtpServer): Promise<Socket> {
  const socket = connect({ host, port, autoSelectFamilyAttemptTimeout: 2000 });
  const giveUp = (): unknown => socket.destroy(Object.assign(new Error('Connection timeout'), { code: 'ETIMEDOUT' }));
  const timer = setTimeout(giveUp, connectTimeoutMs);
  try {
    await once(socket, 'connect');
    return socket;
  } finally {
    clearTimeout(timer);
  }
}
