import { Module } from '@nestjs/common';
import { BlogsModule } from '#libs/blogs';
import { MailsModule } from '#libs/mails';
import { NoticesModule } from '#libs/notices';
import { PostsModule } from '#libs/posts';
import { KINDS } from './kinds/index.js';
import { Carrier } from './leaving/carrier.js';
import { NoticeStep } from './notice.step.js';
import { Showing } from './writing/showing.js';
import { Writer } from './writing/writer.js';

@Module({
  imports: [BlogsModule, MailsModule, NoticesModule, PostsModule],
  providers: [NoticeStep, Writer, Showing, Carrier, ...Object.values(KINDS)],
})
export class NotifierModule {}
