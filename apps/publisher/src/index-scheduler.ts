import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import pLimit from 'p-limit';
import { SearchIndexer } from '#libs/posts';
import { Settings } from '#libs/settings';
import { repeat, type RepeatingTask } from '#libs/work';

/** Indexes what this process publishes at once, and looks for what an upgrade, a restore or another process left. */
@Injectable()
export class IndexScheduler implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly stopping = new AbortController();
  private readonly oneAtATime = pLimit(1);
  private sweeps?: RepeatingTask;

  constructor(
    private readonly searchIndexer: SearchIndexer,
    private readonly settings: Settings,
  ) {}

  onApplicationBootstrap(): void {
    this.sweeps = repeat('index published posts', this.settings.sweepSeconds * 1000, () => this.run());
  }

  wake(): void {
    // The next sweep tries again, and logs a failure that lasts.
    if (this.oneAtATime.pendingCount === 0) this.run().catch(() => {});
  }

  async onModuleDestroy(): Promise<void> {
    this.stopping.abort();
    await this.sweeps?.stop();
    await this.oneAtATime(() => {});
  }

  private run(): Promise<void> {
    const { signal } = this.stopping;
    return this.oneAtATime(async () => {
      for (;;) {
        const start = performance.now();
        if ((await this.searchIndexer.indexSome(signal)) === 0) return;
        // Half of the time is left to readers and to mail. Stopping cuts the pause short.
        await sleep(performance.now() - start, undefined, { signal }).catch(() => {});
      }
    });
  }
}
