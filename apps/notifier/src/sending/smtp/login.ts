import type { SmtpMechanism } from '#libs/settings';
import { quoteReply, SendFailure } from '../failure.js';
import { Connection, type SmtpServer } from './connection.js';
import { explainRefusedLogin, type SmtpError } from './explain.js';
import { chooseMechanisms } from './negotiation.js';

export type AccessToken = string | (() => string | Promise<string>);

const MINUTE = 60_000;

/** Opens connections that are logged in, and keeps a wrong password from locking the account. */
export class Login {
  private readonly named: SmtpMechanism | undefined;
  private worked: SmtpMechanism | undefined;
  private refusals = 0;
  private pause: { until: number; reason: string } | undefined;
  private turn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly server: SmtpServer,
    private readonly accessToken: AccessToken | undefined,
  ) {
    this.named = accessToken ? 'XOAUTH2' : server.mechanism;
  }

  async openConnection(): Promise<Connection> {
    this.refuseWhilePaused();
    const connection = await Connection.open(this.server);
    // A relay that knows us by our address offers no login, and needs none.
    if (!this.named && (!this.server.user || connection.offered.length === 0)) return connection;
    // One at a time, so that a burst of mail finds out about a wrong password once.
    const loggedIn = this.turn.then(() => this.logIn(connection));
    this.turn = loggedIn.catch(() => connection.close());
    return loggedIn;
  }

  private async logIn(first: Connection): Promise<Connection> {
    this.refuseWhilePaused();
    const mechanisms = chooseMechanisms(first, { named: this.named, worked: this.worked });
    if (mechanisms.length === 0) throw this.nothingInCommon(first.offered);
    const credentials = { host: this.server.host, user: this.server.user, secret: await this.secret() };

    const tried: SmtpMechanism[] = [];
    let refusal: SmtpError | undefined;
    for (const mechanism of mechanisms) {
      // Some servers hang up on a refused login, so the second try has a connection of its own.
      const connection = refusal ? await this.reconnect(mechanism, refusal) : first;
      try {
        tried.push(mechanism);
        await connection.logIn(mechanism, credentials);
        this.worked = mechanism;
        this.refusals = 0;
        return connection;
      } catch (error) {
        connection.close();
        refusal = error as SmtpError;
        if (refusal.code !== 'EAUTH' && !refusal.responseCode) throw error;
        if (isTemporary(refusal)) break;
      }
    }
    throw this.beginPause(tried, refusal!);
  }

  private async reconnect(mechanism: SmtpMechanism, refusal: SmtpError): Promise<Connection> {
    // A server that bans us for the first try is not asked again at once either.
    const connection = await Connection.open(this.server).catch(() => undefined);
    if (connection?.encrypted && connection.offered.includes(mechanism)) return connection;
    connection?.close();
    throw this.beginPause([], refusal);
  }

  private async secret(): Promise<string> {
    const { accessToken = this.server.password } = this;
    if (!accessToken || !this.server.user) {
      const missing = accessToken ? 'user' : 'password';
      throw new SendFailure(`SMTP_URL has no ${missing}. Write user:password@ before the host.`, { permanent: false });
    }
    try {
      return typeof accessToken === 'function' ? await accessToken() : accessToken;
    } catch (error) {
      const reason = quoteReply(error instanceof Error ? error.message : String(error));
      throw new SendFailure(`No access token could be had for ${this.server.user}: ${reason}.`, { permanent: false });
    }
  }

  private beginPause(tried: SmtpMechanism[], refusal: SmtpError): SendFailure {
    const temporary = isTemporary(refusal);
    // A token is renewed by itself and a busy server recovers. A wrong password stays wrong.
    const minutes = temporary || this.named === 'XOAUTH2' ? 1 : Math.min(5 * 2 ** this.refusals++, 60);
    const until = Date.now() + minutes * MINUTE;
    const cause = explainRefusedLogin(this.server, tried, refusal, temporary);
    this.pause = { until, reason: `${cause} No login is tried before ${new Date(until).toISOString()}, or a restart.` };
    return new SendFailure(this.pause.reason, { permanent: false });
  }

  private refuseWhilePaused(): void {
    if (this.pause && Date.now() < this.pause.until) throw new SendFailure(this.pause.reason, { permanent: false });
  }

  private nothingInCommon(offered: string[]): SendFailure {
    const offer = `It offers ${offered.join(', ') || 'no login'}.`;
    const message = this.named
      ? `${this.server.host} does not offer ${this.named}. ${offer} Change auth= in SMTP_URL, or leave it out.`
      : `${this.server.host} takes no password in a way that Mailroll speaks. ${offer} For XOAUTH2, set MAILROLL_SMTP_TOKEN_FILE.`;
    return new SendFailure(message, { permanent: false });
  }
}

function isTemporary({ responseCode = 0 }: SmtpError): boolean {
  return responseCode >= 400 && responseCode < 500;
}
