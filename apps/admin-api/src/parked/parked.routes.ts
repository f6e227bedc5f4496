import { Module } from '@nestjs/common';
import { BlogsModule } from '#libs/blogs';
import { PostsModule } from '#libs/posts';
import { WorkModule } from '#libs/work';
import { AccessModule } from '../access/access.module.js';
import { NamedBlog } from '../http/parameters.js';
import { ParkedController } from './parked.controller.js';
import { ParkedRows } from './parked.repository.js';
import { Unparking } from './unparking.js';

@Module({
  imports: [AccessModule, BlogsModule, PostsModule, WorkModule],
  controllers: [ParkedController],
  providers: [NamedBlog, ParkedRows, Unparking],
  exports: [ParkedRows, Unparking],
})
export class ParkedRoutes {}
