import { Module } from '@nestjs/common';
import { OwnersModule } from '#libs/owners';
import { PostsModule } from '#libs/posts';
import { SessionsModule } from '#libs/sessions';
import { PostListLoader } from '../../blog/post-list-loader.js';
import { SitesModule } from '../../sites/sites.module.js';
import { DashboardModule } from '../dashboard.module.js';
import { IconUploadReader } from './icon-upload.js';
import { LookController } from './look.controller.js';
import { LookPreviewController } from './preview.controller.js';

@Module({
  imports: [DashboardModule, OwnersModule, PostsModule, SessionsModule, SitesModule],
  controllers: [LookController, LookPreviewController],
  providers: [IconUploadReader, PostListLoader],
})
export class LookPagesModule {}
