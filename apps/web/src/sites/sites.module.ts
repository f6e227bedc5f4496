import { Module } from '@nestjs/common';
import { BlogsModule } from '#libs/blogs';
import { Documents } from './documents.js';
import { Sites } from './sites.js';
import { UnlockController } from './unlock.controller.js';

@Module({
  imports: [BlogsModule],
  controllers: [UnlockController],
  providers: [Sites, Documents],
  exports: [Sites, Documents],
})
export class SitesModule {}
