import { isAscii } from 'node:buffer';
import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { createTransport, type Transporter } from 'nodemailer';
import type { SMTPPoolOptions, SMTPPoolSentMessageInfo } from 'nodemailer/lib/smtp-pool';
import { maxMailBytesAt } from '#libs/providers';
import type { SmtpRoute } from '#libs/settings';
import { SendDeferral, quoteReply } from '../failure.js';
import type { Envelope, Transport } from '../transport.js';
import { type DryRun, dryRun } from './dry-run.js';
import { explainFailure, type SmtpError } from './errors.js';
import { LoginBackoff } from './login-backoff.js';
import { type AccessToken, loginOptions } from './login.js';

const MAX_MAILS_PER_CONNECTION = 100;
const MAX_IDLE_MS = 20_000;

/** Sends through nodemailer's connection pool. */
export class SmtpTransport implements Transport {
  private readonly backoff: LoginBackoff;
  private readonly options: SMTPPoolOptions & { pool: true };
  private readonly pool: Transporter<SMTPPoolSentMessageInfo>;

  constructor(
    private readonly route: SmtpRoute,
    { accessToken, ca }: { accessToken: AccessToken | undefined; ca: string | Buffer | undefined },
  ) {
    this.backoff = new LoginBackoff(route);
    this.options = {
      pool: true,
      maxConnections: route.connections,
      maxMessages: MAX_MAILS_PER_CONNECTION,
      idleTimeout: MAX_IDLE_MS,
      // Replaces a connection that closed before any of the mail was sent. Every other retry is the notice row's.
      maxRequeues: 1,
      host: route.host,
      port: route.port,
      name: route.ehloName,
      secure: route.implicitTls,
      requireTLS: route.strictTls,
      ignoreTLS: route.tlsOff,
      opportunisticTLS: !route.strictTls,
      tls: { rejectUnauthorized: route.strictTls, ca },
      // nodemailer counts connecting, TLS and the greeting together.
      connectionTimeout: 2 * route.connectTimeoutMs,
      greetingTimeout: route.connectTimeoutMs,
      socketTimeout: route.timeoutMs,
      getSocket: (_options, done) => void this.openSocket().then((connection) => done(null, { connection }), done),
      ...loginOptions(route, accessToken),
    };
    this.pool = createTransport(this.options);
    // nodemailer notes a refusal on the envelope, and would report it again for the requeued mail. Each try gets a copy.
    this.pool.use('stream', ({ message }, done) => {
      const envelope = message.getEnvelope();
      message.getEnvelope = () => ({ ...envelope });
      done();
    });
  }

  async send(raw: Buffer, { from, to }: Envelope): Promise<{ response: string }> {
    // As objects, because nodemailer would read a string as a list of addresses.
    const mailbox = (address: string): { name: string; address: string } => ({ name: '', address });
    const envelope = { from: from && mailbox(from), to: to.map(mailbox), size: raw.length, use8BitMime: !isAscii(raw) };
    const { response, rejectedErrors = [] } = await this.attempt(() => this.pool.sendMail({ raw, envelope }), {
      from,
      to,
    });
    const rejected = rejectedErrors.map((each) => `; not to ${each.recipient}: ${quoteReply(each.response ?? '')}`);
    return { response: response + rejected.join('') };
  }

  async verify(envelopes: Envelope[] = []): Promise<void> {
    const { refused } = await this.dryRun(envelopes);
    const failures = refused.map(({ envelope, error }) => explainFailure(this.route, error, envelope));
    // One recipient whom the server does not know says nothing of other mail.
    const mendable = failures.filter(({ permanent }) => !permanent);
    const failure = mendable.find((one) => !(one instanceof SendDeferral)) ?? mendable[0];
    if (failure) throw failure;
  }

  async maxMailBytes(): Promise<number> {
    return Math.min((await this.dryRun([])).maxBytes ?? Infinity, maxMailBytesAt(this.route.host));
  }

  async close(): Promise<void> {
    this.pool.close();
  }

  private dryRun(envelopes: Envelope[]): Promise<DryRun> {
    return this.attempt(async () => dryRun(this.options, await this.openSocket(), envelopes));
  }

  private async attempt<T>(work: () => Promise<T>, envelope?: Envelope): Promise<T> {
    try {
      return await this.backoff.run(work);
    } catch (error) {
      throw explainFailure(this.route, error as SmtpError, envelope);
    }
  }

  /** nodemailer would ask DNS before the hosts file, even for localhost, on whose name the TLS rule relies. */
  private async openSocket(): Promise<Socket> {
    // Mail that was already in the pool's queue must not log in during a pause either.
    this.backoff.throwIfPaused();
    const { host, port, connectTimeoutMs } = this.route;
    const socket = connect({ host, port });
    const timer = setTimeout(() => socket.destroy(new Error('Connection timeout')), connectTimeoutMs);
    await once(socket, 'connect').finally(() => clearTimeout(timer));
    return socket;
  }
}
