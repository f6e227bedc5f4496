import { Module } from '@nestjs/common';
import { BlogsModule } from '#libs/blogs';
import { MailboxesModule } from '#libs/mailboxes';
import { PostsModule } from '#libs/posts';
import { NamedBlog } from '../http/parameters.js';
import { Histories } from './histories.repository.js';
import { MailSearch } from './mail-search.repository.js';
import { TracesController } from './traces.controller.js';
import { Tracing } from './tracing.js';
import { UnreadMailboxes } from './unread-mailboxes.repository.js';

@Module({
  imports: [BlogsModule, MailboxesModule, PostsModule],
  controllers: [TracesController],
  providers: [NamedBlog, Histories, MailSearch, Tracing, UnreadMailboxes],
  exports: [Tracing, UnreadMailboxes],
})
export class TraceRoutes {}
