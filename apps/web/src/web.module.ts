import { Module } from '@nestjs/common';
import { BlogModule } from './blog/blog.module.js';
import { AuthorPagesModule } from './dashboard/author/author.module.js';
import { DashboardModule } from './dashboard/dashboard.module.js';
import { LookPagesModule } from './dashboard/look/look.module.js';
import { OwnerPagesModule } from './dashboard/owner/owner.module.js';
import { ReviewModule } from './review/review.module.js';
import { SignInModule } from './sign-in/sign-in.module.js';
import { SubscriptionPagesModule } from './subscriptions/subscription-pages.module.js';

@Module({
  imports: [
    DashboardModule,
    SignInModule,
    AuthorPagesModule,
    OwnerPagesModule,
    LookPagesModule,
    ReviewModule,
    BlogModule,
    SubscriptionPagesModule,
  ],
})
export class WebModule {}
