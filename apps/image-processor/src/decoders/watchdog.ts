import { rmSync, writeSync } from 'node:fs';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { OVER_MEMORY, type Task } from './messages.js';

const LOOK_EVERY_MS = 50;

interface Watch {
  megabytes: number;
  folder?: string;
}

/**
 * Ends a decoder that passes its memory limit or loses its parent. It has a thread of its own, since WebAssembly can
 * keep the main one busy for ever. Between tasks it sleeps.
 */
export class Watchdog {
  private readonly thread = new Worker(new URL(import.meta.url), { workerData: process.ppid, execArgv: [] });
  private folder?: string;

  async during<T>({ limits, video }: Task, work: () => Promise<T>): Promise<T> {
    this.folder = video?.folder;
    this.thread.postMessage({ megabytes: limits.memoryMegabytes, folder: this.folder } satisfies Watch);
    try {
      return await work();
    } finally {
      this.folder = undefined;
      this.thread.postMessage(null);
    }
  }

  endAll(): void {
    endAll(this.folder);
  }
}

/** A decoder leads a process group, which its ffmpeg is in too. */
function endAll(folder: string | undefined): void {
  try {
    if (folder) rmSync(folder, { recursive: true, force: true });
  } finally {
    process.kill(process.platform === 'win32' ? process.pid : -process.pid, 'SIGKILL');
  }
}

function look({ megabytes, folder }: Watch): void {
  if (process.ppid !== workerData) endAll(folder);
  if (process.memoryUsage.rss() <= megabytes * 2 ** 20) return;
  try {
    writeSync(2, OVER_MEMORY);
  } finally {
    endAll(folder);
  }
}

if (!isMainThread) {
  let timer: NodeJS.Timeout | undefined;
  parentPort?.on('message', (watch: Watch | null) => {
    clearInterval(timer);
    if (watch) timer = setInterval(look, LOOK_EVERY_MS, watch);
  });
}
