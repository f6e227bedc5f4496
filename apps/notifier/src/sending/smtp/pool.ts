import { quoteReply } from '../failure.js';
import type { Envelope, Transport } from '../transport.js';
import type { Connection, SmtpServer } from './connection.js';
import { explainFailure, type SmtpError } from './explain.js';
import { Login, type AccessToken } from './login.js';

const IDLE_MS = 20_000;
const MAILS_PER_CONNECTION = 100;

/** Sends over a few connections that it keeps. nodemailer's pool fixes the mechanism before it has seen the offer. */
export class SmtpTransport implements Transport {
  private readonly login: Login;
  private readonly idle = new Map<Connection, NodeJS.Timeout>();
  private readonly waiting: (() => void)[] = [];
  private busy = 0;

  constructor(
    private readonly server: SmtpServer,
    accessToken: AccessToken | undefined,
  ) {
    this.login = new Login(server, accessToken);
  }

  send(raw: Buffer, envelope: Envelope): Promise<{ response: string }> {
    return this.inTurn(envelope.to, async () => {
      const kept = this.takeIdle();
      try {
        if (kept) return await this.sendOver(kept, raw, envelope);
      } catch (error) {
        // The server may have tired of a kept connection. A mail that it may have is never repeated here.
        const { responseCode = 421, code } = error as SmtpError;
        if (kept?.mailWentOut || responseCode !== 421 || code === 'EMESSAGE') throw error;
      }
      return this.sendOver(await this.login.openConnection(), raw, envelope);
    });
  }

  verify(): Promise<void> {
    return this.inTurn([], async () => {
      this.takeIdle()?.close();
      (await this.login.openConnection()).close();
    });
  }

  async close(): Promise<void> {
    for (let connection = this.takeIdle(); connection; connection = this.takeIdle()) connection.close();
  }

  private async sendOver(connection: Connection, raw: Buffer, envelope: Envelope): Promise<{ response: string }> {
    const { response, rejectedErrors = [] } = await connection.send(raw, envelope).catch((error: unknown) => {
      connection.close();
      throw error;
    });
    this.keep(connection);
    const leftOut = rejectedErrors.map((each) => `; not to ${each.recipient}: ${quoteReply(each.response ?? '')}`);
    return { response: response + leftOut.join('') };
  }

  private keep(connection: Connection): void {
    if (++connection.mailsSent >= MAILS_PER_CONNECTION) return connection.close();
    const retire = (): void => {
      this.idle.delete(connection);
      connection.close();
    };
    this.idle.set(connection, setTimeout(retire, IDLE_MS).unref());
  }

  private takeIdle(): Connection | undefined {
    for (const [connection, timer] of this.idle) {
      clearTimeout(timer);
      this.idle.delete(connection);
      if (connection.usable) return connection;
    }
    return undefined;
  }

  private async inTurn<T>(recipients: string[], work: () => Promise<T>): Promise<T> {
    if (this.busy < this.server.connections) this.busy++;
    else await new Promise<void>((resolve) => this.waiting.push(resolve));
    try {
      return await work();
    } catch (error) {
      throw explainFailure(this.server, error as SmtpError, recipients);
    } finally {
      const next = this.waiting.shift();
      if (next) next();
      else this.busy--;
    }
  }
}
