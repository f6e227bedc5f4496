import { LeaseLost } from '#libs/mailboxes';
import { log, messageOf } from '#libs/telemetry';
import { MailboxFailure } from '../connecting/mailbox-failure.js';
import { ImapSource } from '../imap/imap-source.js';
import { Pop3Source } from '../pop3/pop3-source.js';
import { backOffMs } from './back-off.js';
import { Bell } from './bell.js';
import type { Shift } from './shift.js';
import type { Source } from './source.js';

/** Failures this close together are one spell of trouble, even if a look in between went well. */
const CALM_MS = 10_000;
/** For trouble with Postgres or storage, which the mail server need not be spared. */
const OUTAGE_WAIT_MS = 5000;

/** Keeps one mailbox fetched until it is stopped or its lease is lost, through whatever goes wrong. */
export class Watcher {
  private readonly bell = new Bell();
  private readonly source: Source;
  private readonly running: Promise<void>;
  private fetchesAsked: number;
  /** The last request that the fetch in hand, or the last one, satisfies. */
  private fetchesBegun: number;
  private troubleSince: number | null;
  private workingSince = Infinity;
  private lastLogged: string | null = null;

  constructor(private readonly shift: Shift) {
    const { protocol, fetchesAsked, failingSince, failingForMs } = shift.mailbox;
    this.source = protocol === 'imap' ? new ImapSource(shift, this.bell) : new Pop3Source(shift, this.bell);
    this.fetchesAsked = this.fetchesBegun = fetchesAsked;
    this.troubleSince = failingSince && Date.now() - failingForMs;
    this.running = this.run().finally(() => this.source.disconnect());
  }

  get epoch(): number {
    return this.shift.mailbox.epoch;
  }

  /** Takes the row's count of requests to fetch now. */
  asked(fetchesAsked: number): void {
    if (fetchesAsked <= this.fetchesAsked) return;
    this.fetchesAsked = fetchesAsked;
    this.bell.ring();
  }

  /** The mail in hand gets this long to be finished. Cutting it off loses nothing: the next holder fetches it. */
  async stop(graceMs: number): Promise<void> {
    this.shift.ending = true;
    this.bell.ring();
    await new Bell().wait(graceMs, this.running);
    this.source.disconnect();
  }

  private async run(): Promise<void> {
    let { retryInMs } = this.shift.mailbox;
    if (retryInMs > 0) this.warn(this.shift.mailbox.lastError ?? '', retryInMs);
    for (;;) {
      await this.bell.wait(retryInMs);
      try {
        return await this.watch();
      } catch (error) {
        this.source.disconnect();
        if (this.shift.ending || error instanceof LeaseLost) return;
        retryInMs = await this.setBack(error);
      }
    }
  }

  private async watch(): Promise<void> {
    let reason: 'announced' | 'due' = 'due';
    while (!this.shift.ending) {
      const thorough = reason === 'due' || this.bell.rung;
      const warning = this.shift.warning;
      this.bell.rung = false;
      this.fetchesBegun = this.fetchesAsked;
      if (thorough) await this.shift.tools.taking.refuseEverydayInbox(this.shift.mailbox);
      await this.source.fetch(thorough);
      if (this.shift.ending) return;
      if (thorough || this.shift.warning !== warning) await this.reportSuccess();
      reason = await this.source.rest();
    }
  }

  private async reportSuccess(): Promise<void> {
    const { mailbox, tools, warning } = this.shift;
    await tools.progress.succeeded(mailbox, this.fetchesBegun, warning);
    this.workingSince = Math.min(this.workingSince, Date.now());
    if (warning) this.warn(warning, 0);
    else this.lastLogged = null;
  }

  /** Returns how long to wait. */
  private async setBack(error: unknown): Promise<number> {
    const now = Date.now();
    const wasCalm = now - this.workingSince > CALM_MS;
    this.workingSince = Infinity;
    if (wasCalm || this.troubleSince === null) this.troubleSince = now;
    const trouble = error instanceof MailboxFailure ? error.trouble : null;
    const wait = backOffMs(trouble === 'login', now - this.troubleSince);
    const retryInMs = trouble ? wait : Math.min(wait, OUTAGE_WAIT_MS * (1 + Math.random()));
    // Servers hang up on idle clients all the time. That is news only if we cannot get back in.
    if (wasCalm && trouble === 'dropped') return retryInMs;

    const health = trouble === 'login' ? 'locked-out' : 'failing';
    const failure = { health, error: messageOf(error), retryInMs } as const;
    this.warn(failure.error, retryInMs);
    // If Postgres is the trouble, this fails too, and the log has said so.
    await this.shift.tools.progress.failed(this.shift.mailbox, this.fetchesBegun, failure).catch(() => {});
    return retryInMs;
  }

  private warn(problem: string, retryInMs: number): void {
    if (problem === this.lastLogged) return;
    this.lastLogged = problem;
    const { id, username } = this.shift.mailbox;
    const next = retryInMs > 120_000 ? ` The next try is in ${Math.round(retryInMs / 60_000)} minutes.` : '';
    log.warn({ mailbox: id }, `Mailbox ${username}: ${problem}${next}`);
  }
}
