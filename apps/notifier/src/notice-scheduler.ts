import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { NoticeRepository } from '#libs/notices';
import { DraftExpiryService } from '#libs/posts';
import { Settings } from '#libs/settings';
import { SignupPolicy } from '#libs/subscribers';
import { repeat, type RepeatingTask } from '#libs/work';
import { OriginalsReporter } from './owner/originals-reporter.js';
import { TroubleReporter } from './owner/trouble-reporter.js';

const DRAFT_INTERVAL_MS = 15 * 60_000;
const REPORT_INTERVAL_MS = 5 * 60_000;
const OUTBOX_INTERVAL_MS = 60 * 60_000;

/** Queues the notices that time alone brings about: reminders of drafts, and reports to owners. */
@Injectable()
export class NoticeScheduler implements OnApplicationBootstrap, OnModuleDestroy {
  private timers: RepeatingTask[] = [];

  constructor(
    private readonly draftExpiry: DraftExpiryService,
    private readonly troubleReporter: TroubleReporter,
    private readonly originalsReporter: OriginalsReporter,
    private readonly notices: NoticeRepository,
    private readonly signupPolicy: SignupPolicy,
    private readonly settings: Settings,
  ) {}

  onApplicationBootstrap(): void {
    this.timers = [
      repeat('look for drafts that expire', DRAFT_INTERVAL_MS, () => this.draftExpiry.run()),
      repeat('look for trouble to tell owners of', REPORT_INTERVAL_MS, () => this.troubleReporter.queue()),
      repeat('gather the day’s original mails', REPORT_INTERVAL_MS, () => this.originalsReporter.queue()),
    ];
    const { smtpUrl } = this.settings;
    if (!smtpUrl) return;
    this.timers.push(
      // A start without SMTP_URL still fetches mail, whose authors would otherwise never hear of it.
      repeat('send what the outbox holds', OUTBOX_INTERVAL_MS, () => this.notices.resendFromOutbox()),
      repeat('note the account that sends', REPORT_INTERVAL_MS, () => this.signupPolicy.noteAccount(smtpUrl)),
    );
  }

  async onModuleDestroy(): Promise<void> {
    await Promise.all(this.timers.map((timer) => timer.stop()));
  }
}
