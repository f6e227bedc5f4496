import { constants, setPriority } from 'node:os';
import { builtUrl, PooledProcess } from '#libs/processes';
import { timeLimitError, memoryLimitError } from '../limits.js';
import type { RenderResult } from '../renditions/render-result.js';
import { UnusablePhotoError } from '../unusable-photo-error.js';
import { NotShortError } from '../videos/short-work.js';
import type { DecoderMessage, MemoryReport, RenderTask } from './messages.js';

const MAX_START_SECONDS = 60;
const INHERITED = /^(PATH|PATHEXT|SYSTEMROOT|TMPDIR|TEMP|TMP|(DY)?LD_\w+|MALLOC_\w+|VIPS_\w+)$/i;

/** For glibc: one heap, kept from photo to photo. That takes a third less memory, and no page is faulted in twice. */
const ALLOCATOR = { MALLOC_ARENA_MAX: '1', MALLOC_MMAP_THRESHOLD_: '33554432', MALLOC_TRIM_THRESHOLD_: '67108864' };

/** Nobody waits on a decoder's pauses, so V8 need not spread its collections out, which makes more and dearer ones. */
const COLLECTOR = ['--expose-gc', '--no-incremental-marking', '--single-threaded-gc'];

export class DecoderCrashError extends Error {}

export class DecoderProcess extends PooledProcess<DecoderMessage | MemoryReport> {
  private started = false;

  constructor({ lowPriority = false } = {}) {
    const program = new URL('decoder-main.js', builtUrl(import.meta.url));
    super(program, { execArgv: COLLECTOR, inherited: INHERITED, env: ALLOCATOR });
    if (lowPriority) this.lowerPriority();
  }

  async run(task: RenderTask, seconds: number, onMemory?: (megabytes: number) => void): Promise<RenderResult> {
    if (!this.started && (await this.next(MAX_START_SECONDS)) !== 'ready') {
      throw new Error(`A photo decoder could not start (${await this.ended}). ${this.stderr}`.trim());
    }
    this.started = true;
    this.stderr = '';
    this.send(task);
    const reply = await this.next(seconds, onMemory);
    if (reply === 'late') throw timeLimitError(seconds);
    if (reply === null || reply === 'ready') {
      if (this.killedByWatchdog) throw memoryLimitError(task.limits.memoryMegabytes);
      throw new DecoderCrashError(`The decoder ended with ${await this.ended}. ${this.stderr}`.trim());
    }
    if (reply.spent) this.kill();
    if ('rendered' in reply) return reply.rendered;
    if ('notShort' in reply) throw new NotShortError();
    throw 'unusable' in reply
      ? new UnusablePhotoError(reply.unusable, { cause: reply.cause })
      : new Error(reply.failed);
  }

  private next(seconds: number, onMemory?: (megabytes: number) => void): Promise<DecoderMessage | null | 'late'> {
    return new Promise((resolve) => {
      // Counted in ticks, so that time for which a laptop slept or this process was paused is not held against a photo.
      let ticks = 0;
      const timer = setInterval(() => {
        if (++ticks < seconds) return;
        clearInterval(timer);
        this.kill();
        resolve('late');
      }, 1000);
      this.listener = (message) => {
        if (message && message !== 'ready' && 'megabytes' in message) return onMemory?.(message.megabytes);
        clearInterval(timer);
        resolve(message);
      };
    });
  }

  private lowerPriority(): void {
    try {
      if (this.pid) setPriority(this.pid, constants.priority.PRIORITY_BELOW_NORMAL);
    } catch {
      // The parent already runs lower than that.
    }
  }
}
