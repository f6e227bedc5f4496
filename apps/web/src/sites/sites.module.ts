import { Module } from '@nestjs/common';
import { BlogsModule } from '#libs/blogs';
import { PostsModule } from '#libs/posts';
import { PageCache } from './page-cache.js';
import { PasswordChecker } from './password-checker.js';
import { SiteResolver } from './site-resolver.js';
import { UnlockController } from './unlock.controller.js';

@Module({
  imports: [BlogsModule, PostsModule],
  controllers: [UnlockController],
  providers: [SiteResolver, PageCache, PasswordChecker],
  exports: [SiteResolver, PageCache, PasswordChecker],
})
export class SitesModule {}
