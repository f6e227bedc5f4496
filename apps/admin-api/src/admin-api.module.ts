import { Module } from '@nestjs/common';
import { BlogRoutes } from './blogs/blogs.routes.js';
import { ExportRoutes } from './export/export.routes.js';
import { IntakeRoutes } from './intake/intake.routes.js';
import { MailboxRoutes } from './mailboxes/mailboxes.routes.js';
import { MailRoutes } from './mails/mails.routes.js';
import { NoticeRoutes } from './notices/notices.routes.js';
import { PeopleRoutes } from './people/people.routes.js';
import { PhotoRoutes } from './photos/photos.routes.js';
import { PostRoutes } from './posts/posts.routes.js';
import { SubscriberRoutes } from './subscribers/subscribers.routes.js';
import { TargetRoutes } from './targets/targets.routes.js';
import { UpkeepRoutes } from './upkeep/upkeep.routes.js';

@Module({
  imports: [
    BlogRoutes,
    PeopleRoutes,
    MailboxRoutes,
    IntakeRoutes,
    MailRoutes,
    PostRoutes,
    PhotoRoutes,
    NoticeRoutes,
    TargetRoutes,
    SubscriberRoutes,
    ExportRoutes,
    UpkeepRoutes,
  ],
})
export class AdminApiModule {}
