import { Module } from '@nestjs/common';
import { BlogsModule } from '#libs/blogs';
import { BlogsController } from './blogs.controller.js';

@Module({ imports: [BlogsModule], controllers: [BlogsController] })
export class BlogRoutes {}
