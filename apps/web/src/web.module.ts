import { Module } from '@nestjs/common';
import { BlogModule } from './blog/blog.module.js';
import { DashboardModule } from './dashboard/dashboard.module.js';
import { ReviewModule } from './review/review.module.js';
import { SubscriptionPagesModule } from './subscriptions/subscription-pages.module.js';

@Module({ imports: [DashboardModule, ReviewModule, BlogModule, SubscriptionPagesModule] })
export class WebModule {}
