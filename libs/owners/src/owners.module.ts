import { Module } from '@nestjs/common';
import { BlogsModule } from '#libs/blogs';
import { NoticesModule } from '#libs/notices';
import { PostsModule } from '#libs/posts';
import { TargetsModule } from '#libs/targets';
import { AttentionRepository } from './attention.repository.js';
import { BlogService } from './blog.service.js';
import { HandoverRepository } from './handover.repository.js';
import { HandoverService } from './handover.service.js';
import { IconService } from './icons/icon.service.js';
import { InvitationService } from './invitation.service.js';

const providers = [
  AttentionRepository,
  BlogService,
  HandoverRepository,
  HandoverService,
  IconService,
  InvitationService,
];

@Module({ imports: [BlogsModule, NoticesModule, PostsModule, TargetsModule], providers, exports: providers })
export class OwnersModule {}
