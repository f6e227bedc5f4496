import { UnreadableMailError } from '#libs/mime';
import { builtUrl, PooledProcess } from '#libs/processes';
import type { TaskOutcome, RunMessage, ToParent } from './messages.js';
import { MailTooComplexError } from './mail-too-complex-error.js';
import type { StoreBlob } from './task.js';
import { BlobUploads } from './blob-uploads.js';

const INHERITED = /^(PATH|SYSTEMROOT|TZ|LANG|LC_\w+|NODE_ICU_DATA|OPENSSL_\w+|(DY)?LD_\w+)$/i;
/** After a large mail, a new process is the only sure way to give the memory back. */
const MAX_RESTING_BYTES = 250 * 2 ** 20;
/** For a process that is frozen, and so uses no CPU time. */
const MAX_SILENCE_MS = 15 * 60_000;

/** The task threw an unforeseen error, or its process died by itself. */
export class ParserCrashError extends Error {}

/** A thread would not do: a full heap there can abort the whole process. */
export class ParserProcess extends PooledProcess<ToParent> {
  constructor(readonly heapMegabytes: number) {
    const program = new URL('parser-main.js', builtUrl(import.meta.url));
    super(program, { execArgv: [`--max-old-space-size=${heapMegabytes}`], inherited: INHERITED });
  }

  async run(task: Omit<RunMessage, 'type'>, keep: StoreBlob): Promise<unknown> {
    const uploads = new BlobUploads(keep);
    const { outcome, started } = await this.exchange({ ...task, type: 'run', url: builtUrl(task.url) }, uploads);
    uploads.abortUnfinished();
    if (uploads.failure) throw uploads.failure.error;
    if (!outcome) throw this.errorForEnd(await this.ended, started);
    if (outcome.type === 'done') return outcome.output;
    if (outcome.type === 'unreadable') throw new UnreadableMailError(outcome.kind, outcome.reason);
    // It may be left in any state, and a module that failed to load would fail again.
    this.kill();
    if (outcome.type === 'bug') throw new ParserCrashError(outcome.detail);
    throw new Error(`A parser process could not do its work: ${outcome.detail}`);
  }

  /** `outcome` is null if the process ended first. */
  private exchange(task: RunMessage, uploads: BlobUploads): Promise<{ outcome: TaskOutcome | null; started: boolean }> {
    return new Promise((resolve) => {
      let started = false;
      const silence = setTimeout(() => this.kill(), MAX_SILENCE_MS);
      this.stderr = '';
      this.listener = (message) => {
        silence.refresh();
        if (message?.type === 'started') started = true;
        else if (message?.type === 'chunk') void uploads.write(message).then((answer) => this.send(answer));
        else {
          clearTimeout(silence);
          this.listener = undefined;
          if (message && message.rss > MAX_RESTING_BYTES) this.kill();
          resolve({ outcome: message, started });
        }
      };
      this.send(task);
    });
  }

  private errorForEnd(end: string, started: boolean): Error {
    if (this.killedByWatchdog) return new MailTooComplexError(this.stderr);
    const detail = `A parser process ended with ${end}. ${this.stderr}`.trim();
    // A kill comes from outside, as when the machine is short of memory, and says nothing about the mail.
    return started && end !== 'SIGKILL' ? new ParserCrashError(detail) : new Error(detail);
  }
}
