import { Module } from '@nestjs/common';
import { BlogsModule } from '#libs/blogs';
import { PostsModule } from '#libs/posts';
import { ExportController } from './export.controller.js';

@Module({ imports: [BlogsModule, PostsModule], controllers: [ExportController] })
export class ExportRoutes {}
