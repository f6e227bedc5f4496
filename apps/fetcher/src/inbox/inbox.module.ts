import { Module } from '@nestjs/common';
import { BlogsModule } from '#libs/blogs';
import { MailsModule } from '#libs/mails';
import { Inbox } from './inbox.js';
import { Reception } from './reception.js';

@Module({ imports: [BlogsModule, MailsModule], providers: [Inbox, Reception] })
export class InboxModule {}
