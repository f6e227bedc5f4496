import { Module } from '@nestjs/common';
import { BlogsModule } from '#libs/blogs';
import { InstallationModule } from '#libs/installation';
import { MailboxesModule } from '#libs/mailboxes';
import { MailsModule } from '#libs/mails';
import { NoticesModule } from '#libs/notices';
import { PostsModule } from '#libs/posts';
import { SubscribersModule } from '#libs/subscribers';
import { Closings } from './habits/closings.repository.js';
import { ParseStep } from './parse.step.js';
import { replyProviders } from './replies/index.js';

@Module({
  imports: [
    BlogsModule,
    InstallationModule,
    MailboxesModule,
    MailsModule,
    NoticesModule,
    PostsModule,
    SubscribersModule,
  ],
  providers: [ParseStep, Closings, ...replyProviders],
})
export class ParserModule {}
