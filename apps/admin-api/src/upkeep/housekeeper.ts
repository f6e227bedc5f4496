import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { Housekeeping, Installation } from '#libs/installation';
import { Settings } from '#libs/settings';
import { repeat, type Repeating } from '#libs/work';

const LOOK_EVERY_MS = 10 * 60_000;

/** Runs housekeeping on its schedule. Of several replicas, one does. */
@Injectable()
export class Housekeeper implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly stopping = new AbortController();
  private rounds?: Repeating;

  constructor(
    private readonly housekeeping: Housekeeping,
    private readonly installation: Installation,
    private readonly settings: Settings,
  ) {}

  onApplicationBootstrap(): void {
    const { signal } = this.stopping;
    const hours = this.settings.housekeepingHours;
    this.rounds = repeat('do the housekeeping', LOOK_EVERY_MS, async () => {
      // Even with housekeeping off, storage must say whose it is, or another installation could claim it.
      await this.installation.ownsStorage();
      if (hours === null) return;
      await this.housekeeping.runIfDue(hours, signal).catch((error: unknown) => {
        if (!signal.aborted) throw error;
      });
    });
  }

  async onModuleDestroy(): Promise<void> {
    this.stopping.abort();
    await this.rounds?.stop();
  }
}
