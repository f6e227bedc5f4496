import { Injectable } from '@nestjs/common';
import { joinMessages, message, readMessage, storeMessage } from '#libs/i18n';
import { BlogRepository, hasReachableOwner, LOCAL_SENDER, nameOwnerCommand } from '#libs/blogs';
import { MailboxRepository } from '#libs/mailboxes';
import { DEFERRALS, IntakeLimits } from '#libs/mails';
import { NoticeRepository, type TroubleEntry } from '#libs/notices';
import { ownerWorkOrigin } from '#libs/owners';
import { DeliveryRepository } from '#libs/targets';
import { log, maskSecrets } from '#libs/telemetry';
import { shortenLine } from '../layout/format.js';
import { OwnerReportRepository } from './owner-report.repository.js';

/** Shorter mailbox outages are not reported. */
const MIN_FAILING_MINUTES = 60;
/** A mail problem is reported only after this long, so that the day's one report covers a whole burst. */
const BATCH_WINDOW_MINUTES = 15;
const MAX_ENTRIES_PER_KIND = 20;

/** Tells each blog's owner, at most once a day, what has stopped working and which mail got nowhere. */
@Injectable()
export class TroubleReporter {
  constructor(
    private readonly reports: OwnerReportRepository,
    private readonly mailboxRepository: MailboxRepository,
    private readonly deliveryRepository: DeliveryRepository,
    private readonly limits: IntakeLimits,
    private readonly blogs: BlogRepository,
    private readonly notices: NoticeRepository,
  ) {}

  async queue(): Promise<void> {
    const broken = await this.ongoingProblems();
    const blogIds = [
      ...broken.map(({ blogId }) => blogId),
      ...(await this.reports.blogsWithMailProblems(BATCH_WINDOW_MINUTES)),
    ];
    for (const blogId of new Set(blogIds)) {
      const last = await this.reports.lastReport(blogId);
      if (last?.recent) continue;
      const blog = await this.blogs.get(blogId);
      if (blog.deleteAt) continue;
      const recipient = blog.ownerAddress ?? LOCAL_SENDER;
      if (!hasReachableOwner(blog)) {
        log.warn(
          `The blog “${blog.slug}” needs a look and has no owner to tell, so its report goes to the local outbox. Name one with \`${nameOwnerCommand(blog.slug)}\`.`,
        );
      }
      const troubles = [...broken.filter((one) => one.blogId === blogId), ...(await this.mailProblemsOf(blogId))].map(
        maskAndShorten,
      );
      // Replicas that saw the same last report agree on the next one's key.
      const onceKey = `trouble:${blogId}:${last?.id ?? 'first'}`;
      await this.notices.add(
        { kind: 'trouble', blogId, recipient, details: { troubles }, onceKey },
        ownerWorkOrigin(blogId),
      );
    }
  }

  private async ongoingProblems(): Promise<(TroubleEntry & { blogId: string })[]> {
    const mailboxes = (await this.mailboxRepository.listBroken(MIN_FAILING_MINUTES)).map(
      ({ blogId, username, host, lastError }) =>
        ({
          blogId,
          with: 'mailbox',
          name: storeMessage(message('notice.trouble.mailboxName', { username, host })),
          says: lastError ?? storeMessage(message('notice.trouble.unreachable')),
        }) as const,
    );
    const targets = (await this.deliveryRepository.brokenTargets()).map(
      ({ blogId, label, error }) => ({ blogId, with: 'target', name: label, says: error }) as const,
    );
    const deferred = (await this.limits.deferredCounts())
      .filter(({ applies }) => applies)
      .map(({ blogId, cause, mails }) => {
        const { reason, remedy } = DEFERRALS[cause];
        return {
          blogId,
          with: 'deferred',
          name: storeMessage(message('notice.trouble.mailCount', { count: mails })),
          says: storeMessage(joinMessages(reason, remedy)),
        } as const;
      });
    return [...mailboxes, ...targets, ...deferred];
  }

  private async mailProblemsOf(blogId: string): Promise<TroubleEntry[]> {
    const problems = await this.reports.mailProblemsOf(blogId, MAX_ENTRIES_PER_KIND);
    return problems.flatMap((problem, index) => {
      const more = problems[index + 1]?.with === problem.with ? 0 : problem.total - MAX_ENTRIES_PER_KIND;
      return more > 0
        ? [problem, { with: problem.with, name: '', says: storeMessage(message('notice.andMore', { count: more })) }]
        : [problem];
    });
  }
}

function maskAndShorten(trouble: TroubleEntry): TroubleEntry {
  const says = storeMessage(readMessage(trouble.says), (text) => shortenLine(maskSecrets(text), 400));
  const name = trouble.name && storeMessage(readMessage(trouble.name), (text) => shortenLine(maskSecrets(text), 100));
  return { with: trouble.with, name, says };
}
