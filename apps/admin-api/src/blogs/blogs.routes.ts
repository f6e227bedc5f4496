import { Module } from '@nestjs/common';
import { BlogsModule } from '#libs/blogs';
import { PostsModule } from '#libs/posts';
import { BlogsController } from './blogs.controller.js';

@Module({ imports: [BlogsModule, PostsModule], controllers: [BlogsController] })
export class BlogRoutes {}
