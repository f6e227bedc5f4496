import { Module } from '@nestjs/common';
import { BlogsModule } from '#libs/blogs';
import { MailsModule } from '#libs/mails';
import { PostsModule } from '#libs/posts';
import { NamedBlog } from '../http/parameters.js';
import { AuditController } from './audit.controller.js';
import { DecidingController } from './deciding.controller.js';
import { PostsController } from './posts.controller.js';

@Module({
  imports: [BlogsModule, MailsModule, PostsModule],
  controllers: [PostsController, DecidingController, AuditController],
  providers: [NamedBlog],
})
export class PostRoutes {}
