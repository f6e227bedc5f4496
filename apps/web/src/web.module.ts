import { Module } from '@nestjs/common';
import { BlogModule } from './blog/blog.module.js';
import { ReviewModule } from './review/review.module.js';
import { SubscribingModule } from './subscribing/subscribing.module.js';

@Module({ imports: [ReviewModule, BlogModule, SubscribingModule] })
export class WebModule {}
