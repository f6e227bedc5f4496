import { Module } from '@nestjs/common';
import { AuthorsModule } from '#libs/authors';
import { BlogsModule } from '#libs/blogs';
import { CommentsModule } from '#libs/comments';
import { MailboxesModule, OAuthModule } from '#libs/mailboxes';
import { MailsModule } from '#libs/mails';
import { NoticesModule } from '#libs/notices';
import { OwnersModule } from '#libs/owners';
import { PostsModule } from '#libs/posts';
import { SessionsModule } from '#libs/sessions';
import { SubscribersModule } from '#libs/subscribers';
import { TargetsModule } from '#libs/targets';
import { CommentLoader } from './composing/comment-loader.js';
import { NoticeComposer } from './composing/notice-composer.js';
import { PreviewLoader } from './composing/preview-loader.js';
import { RelevanceChecker } from './composing/relevance-checker.js';
import { ReplyAddressResolver } from './composing/reply-address-resolver.js';
import { SeriesStatus } from './composing/series-status.js';
import { NoticeScheduler } from './notice-scheduler.js';
import { NoticeStep } from './notice.step.js';
import { OriginalsReporter } from './owner/originals-reporter.js';
import { OwnerReportRepository } from './owner/owner-report.repository.js';
import { TroubleReporter } from './owner/trouble-reporter.js';
import { MailSender } from './sending/mail-sender.js';
import { NoticeDispatcher } from './sending/notice-dispatcher.js';
import { SubscriptionsModule } from './subscriptions/subscriptions.module.js';
import { TEMPLATES } from './templates/index.js';

const composing = [
  NoticeComposer,
  CommentLoader,
  PreviewLoader,
  RelevanceChecker,
  ReplyAddressResolver,
  SeriesStatus,
  ...Object.values(TEMPLATES),
];
const owner = [OwnerReportRepository, TroubleReporter, OriginalsReporter];

@Module({
  imports: [
    AuthorsModule,
    BlogsModule,
    CommentsModule,
    MailboxesModule,
    MailsModule,
    NoticesModule,
    OAuthModule,
    OwnersModule,
    PostsModule,
    SessionsModule,
    SubscribersModule,
    SubscriptionsModule,
    TargetsModule,
  ],
  providers: [NoticeStep, NoticeScheduler, NoticeDispatcher, MailSender, ...composing, ...owner],
})
export class NotifierModule {}
