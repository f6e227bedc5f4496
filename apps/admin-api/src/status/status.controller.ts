import { Controller, Get, Post } from '@nestjs/common';
import { BlogRepository } from '#libs/blogs';
import { Doctor } from '#libs/doctor';
import { LeaseRepository, MAILBOX_STATES, MailboxRepository } from '#libs/mailboxes';
import { deferralInEnglish, IntakeLimits } from '#libs/mails';
import { Settings } from '#libs/settings';
import { BacklogRepository } from '#libs/work';
import { Operation } from '../http/operation.js';
import { checksSchema, type ChecksView, statusSchema, type StatusView } from './status.schemas.js';

const ROOM_AGAIN = { reason: 'There is room again.', remedy: 'The mail is taken when its source next offers it.' };

@Controller('api/v1')
export class StatusController {
  constructor(
    private readonly backlogRepository: BacklogRepository,
    private readonly mailboxRepository: MailboxRepository,
    private readonly leaseRepository: LeaseRepository,
    private readonly limits: IntakeLimits,
    private readonly blogs: BlogRepository,
    private readonly doctor: Doctor,
    private readonly settings: Settings,
  ) {}

  @Get('status')
  @Operation(
    'Count the mailboxes in each state, each queue’s unfinished work, and the mail that waits for room',
    200,
    statusSchema,
  )
  async getStatus(): Promise<StatusView> {
    const counts = new Map((await this.mailboxRepository.countByState()).map(({ state, count }) => [state, count]));
    const mailboxes = Object.fromEntries(MAILBOX_STATES.map((state) => [state, counts.get(state) ?? 0]));
    return {
      fetchers: (await this.leaseRepository.liveFetcherIds()).length,
      mailboxes: mailboxes as StatusView['mailboxes'],
      queues: await this.backlogRepository.all(),
      withoutOwner: await this.blogs.withoutOwner(this.settings.smtpUrl !== undefined),
      deferred: (await this.limits.deferredCounts()).map(({ blog, cause, mails, since, applies }) => ({
        blog,
        cause,
        mails,
        since: since.toISOString(),
        ...(applies ? deferralInEnglish(cause) : ROOM_AGAIN),
      })),
    };
  }

  // Not a GET: it logs in to other servers, and writes a blob.
  @Post('checks')
  @Operation('Check all that the installation depends on; this answers while the database is down', 200, checksSchema)
  async runChecks(): Promise<ChecksView> {
    const { publicUrl, smtpUrl } = this.settings;
    return { publicUrl, sendsMail: smtpUrl !== undefined, findings: await this.doctor.examine() };
  }
}
