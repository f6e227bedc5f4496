import { Module } from '@nestjs/common';
import { PostsModule } from '#libs/posts';
import { PublishStep } from './publish.step.js';

@Module({ imports: [PostsModule], providers: [PublishStep] })
export class PublisherModule {}
