import { Module } from '@nestjs/common';
import { BlogsModule } from '#libs/blogs';
import { NoticesModule } from '#libs/notices';
import { NamedBlog } from '../http/parameters.js';
import { NoticesController } from './notices.controller.js';
import { OutboxController } from './outbox.controller.js';

@Module({
  imports: [BlogsModule, NoticesModule],
  controllers: [NoticesController, OutboxController],
  providers: [NamedBlog],
})
export class NoticeRoutes {}
