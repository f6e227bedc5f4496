import { Module } from '@nestjs/common';
import { BlogsModule } from '#libs/blogs';
import { PostsModule } from '#libs/posts';
import { PostsController } from './posts.controller.js';
import { NamedBlog } from '../http/parameters.js';

@Module({ imports: [BlogsModule, PostsModule], controllers: [PostsController], providers: [NamedBlog] })
export class PostRoutes {}
