import { Module } from '@nestjs/common';
import { BlogModule } from './blog/blog.module.js';
import { ReviewModule } from './review/review.module.js';

@Module({ imports: [ReviewModule, BlogModule] })
export class WebModule {}
