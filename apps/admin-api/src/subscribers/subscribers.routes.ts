import { Module } from '@nestjs/common';
import { BlogsModule } from '#libs/blogs';
import { SubscribersModule } from '#libs/subscribers';
import { NamedBlog } from '../http/parameters.js';
import { SubscribersController } from './subscribers.controller.js';

@Module({ imports: [BlogsModule, SubscribersModule], controllers: [SubscribersController], providers: [NamedBlog] })
export class SubscriberRoutes {}
