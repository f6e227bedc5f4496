import { Module } from '@nestjs/common';
import { BlogsModule } from '#libs/blogs';
import { PostsModule } from '#libs/posts';
import { NamedBlog } from '../http/parameters.js';
import { Histories } from './histories.repository.js';
import { MailSearch } from './mail-search.repository.js';
import { TracesController } from './traces.controller.js';
import { Tracing } from './tracing.js';

@Module({
  imports: [BlogsModule, PostsModule],
  controllers: [TracesController],
  providers: [NamedBlog, Histories, MailSearch, Tracing],
  exports: [Tracing],
})
export class TraceRoutes {}
