import { Module } from '@nestjs/common';
import { APP_GUARD, APP_INTERCEPTOR } from '@nestjs/core';
import { BlogsModule } from '#libs/blogs';
import { CommentsModule } from '#libs/comments';
import { DoctorModule } from '#libs/doctor';
import { ExportModule } from '#libs/export';
import { ImportsModule } from '#libs/imports';
import { InstallationModule } from '#libs/installation';
import { MailboxesModule } from '#libs/mailboxes';
import { MailsModule } from '#libs/mails';
import { NoticesModule } from '#libs/notices';
import { OwnersModule } from '#libs/owners';
import { PostsModule } from '#libs/posts';
import { SessionsModule } from '#libs/sessions';
import { SubscribersModule } from '#libs/subscribers';
import { TargetsModule } from '#libs/targets';
import { BacklogRepository, QueueMetrics, WorkModule } from '#libs/work';
import { Authenticator } from './access/authenticator.js';
import { OwnershipRepository } from './access/ownership.repository.js';
import { ScopeGuard } from './access/scope.guard.js';
import { AuditEntriesController } from './blogs/audit-entries.controller.js';
import { BlogLifeController } from './blogs/blog-life.controller.js';
import { BlogLifeRepository } from './blogs/blog-life.repository.js';
import { BlogLifeService } from './blogs/blog-life.service.js';
import { BlogsController } from './blogs/blogs.controller.js';
import { HandoverController } from './blogs/handover.controller.js';
import { IconController } from './blogs/icon.controller.js';
import { CommentsController } from './comments/comments.controller.js';
import { ConsoleActionsController } from './console/actions.controller.js';
import { BlogUseRepository } from './blogs/blog-use.repository.js';
import { ConsoleBlogsController } from './console/blogs.controller.js';
import { ConsoleForms } from './console/console-forms.js';
import { ConsoleSessionRepository } from './console/console-session.repository.js';
import { ConsoleController } from './console/console.controller.js';
import { OverviewRepository } from './console/overview.repository.js';
import { SignInController } from './console/sign-in.controller.js';
import { WaitingPostLoader } from './console/waiting-post-loader.js';
import { ExportController } from './export/export.controller.js';
import { BlogBySlugPipe } from './http/parameters.js';
import { IdempotencyInterceptor } from './idempotency/idempotency.interceptor.js';
import { IdempotencyRepository } from './idempotency/idempotency.repository.js';
import { DeferredMailsController } from './intake/deferred-mails.controller.js';
import { InboxController } from './intake/inbox.controller.js';
import { IntakeController } from './intake/intake.controller.js';
import { PostImportsController } from './intake/post-imports.controller.js';
import { FoldersController } from './mailboxes/folders.controller.js';
import { MailboxesController } from './mailboxes/mailboxes.controller.js';
import { RawMailsController } from './mailboxes/raw-mails.controller.js';
import { ServerMailsController } from './mailboxes/server-mails.controller.js';
import { TurnedAwayController } from './mailboxes/turned-away.controller.js';
import { MailsController } from './mails/mails.controller.js';
import { RawMailController } from './mails/raw-mail.controller.js';
import { ReplayRepository } from './mails/replay.repository.js';
import { DeletionScheduler } from './maintenance/deletion-scheduler.js';
import { HousekeepingScheduler } from './maintenance/housekeeping-scheduler.js';
import { MaintenanceController } from './maintenance/maintenance.controller.js';
import { SettingsController } from './maintenance/settings.controller.js';
import { NoticesController } from './notices/notices.controller.js';
import { OutboxController } from './notices/outbox.controller.js';
import { ParkedWorkRepository } from './parked/parked-work.repository.js';
import { ParkedWorkService } from './parked/parked-work.service.js';
import { ParkedController } from './parked/parked.controller.js';
import { DevicesController } from './people/devices.controller.js';
import { ModeratorsController } from './people/moderators.controller.js';
import { SendersController } from './people/senders.controller.js';
import { ErasureRepository } from './personal-data/erasure.repository.js';
import { PeopleController } from './personal-data/people.controller.js';
import { PersonEraser } from './personal-data/person-eraser.js';
import { QuoteFinder } from './personal-data/quote-finder.js';
import { PersonExporter } from './personal-data/person-exporter.js';
import { PersonRepository } from './personal-data/person.repository.js';
import { PhotosController } from './photos/photos.controller.js';
import { AuditController } from './posts/audit.controller.js';
import { JoinsController } from './posts/joins.controller.js';
import { NoticeResender } from './posts/notice-resender.js';
import { PostReviewController } from './posts/post-review.controller.js';
import { PostsController } from './posts/posts.controller.js';
import { TypedDraftsController } from './posts/typed-drafts.controller.js';
import { UploadsController } from './posts/uploads.controller.js';
import { SessionsController } from './sessions/sessions.controller.js';
import { BlogCountRepository } from './status/blog-count.repository.js';
import { BlogMetrics } from './status/blog-metrics.js';
import { StatusController } from './status/status.controller.js';
import { SubscribersController } from './subscribers/subscribers.controller.js';
import { DeliveriesController } from './targets/deliveries.controller.js';
import { TargetsController } from './targets/targets.controller.js';
import { AdminTokenRepository } from './tokens/admin-token.repository.js';
import { TokensController } from './tokens/tokens.controller.js';
import { MailHistoryRepository } from './traces/mail-history.repository.js';
import { MailSearchRepository } from './traces/mail-search.repository.js';
import { TraceService } from './traces/trace.service.js';
import { TracesController } from './traces/traces.controller.js';
import { UnreadMailboxRepository } from './traces/unread-mailbox.repository.js';

@Module({
  imports: [
    BlogsModule,
    DoctorModule,
    ExportModule,
    ImportsModule,
    InstallationModule,
    MailboxesModule,
    MailsModule,
    NoticesModule,
    OwnersModule,
    PostsModule,
    SessionsModule,
    SubscribersModule,
    CommentsModule,
    TargetsModule,
    WorkModule,
  ],
  // The OpenAPI document lists the routes in this order.
  controllers: [
    TracesController,
    ParkedController,
    BlogsController,
    BlogLifeController,
    IconController,
    HandoverController,
    SendersController,
    DevicesController,
    ModeratorsController,
    PeopleController,
    MailboxesController,
    FoldersController,
    ServerMailsController,
    RawMailsController,
    TurnedAwayController,
    IntakeController,
    PostImportsController,
    InboxController,
    DeferredMailsController,
    PostsController,
    JoinsController,
    TypedDraftsController,
    UploadsController,
    PostReviewController,
    AuditController,
    AuditEntriesController,
    PhotosController,
    NoticesController,
    OutboxController,
    TargetsController,
    DeliveriesController,
    SubscribersController,
    CommentsController,
    ExportController,
    MaintenanceController,
    SettingsController,
    TokensController,
    SessionsController,
    SignInController,
    ConsoleController,
    ConsoleActionsController,
    ConsoleBlogsController,
    StatusController,
    MailsController,
    RawMailController,
  ],
  providers: [
    { provide: APP_GUARD, useClass: ScopeGuard },
    { provide: APP_INTERCEPTOR, useClass: IdempotencyInterceptor },
    Authenticator,
    OwnershipRepository,
    AdminTokenRepository,
    IdempotencyRepository,
    BlogBySlugPipe,
    MailHistoryRepository,
    MailSearchRepository,
    ReplayRepository,
    TraceService,
    UnreadMailboxRepository,
    ParkedWorkRepository,
    ParkedWorkService,
    HousekeepingScheduler,
    ConsoleSessionRepository,
    ConsoleForms,
    OverviewRepository,
    BlogUseRepository,
    BlogLifeRepository,
    BlogLifeService,
    PersonRepository,
    ErasureRepository,
    PersonEraser,
    QuoteFinder,
    PersonExporter,
    DeletionScheduler,
    NoticeResender,
    WaitingPostLoader,
    BacklogRepository,
    QueueMetrics,
    BlogCountRepository,
    BlogMetrics,
  ],
})
export class AdminApiModule {}
