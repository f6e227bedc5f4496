import { Module } from '@nestjs/common';
import { BlogsModule } from '#libs/blogs';
import { PostsModule } from '#libs/posts';
import { WorkModule } from '#libs/work';
import { PublishStep } from './publish.step.js';
import { DeliverStep } from './targets/deliver.step.js';

@Module({ imports: [BlogsModule, PostsModule, WorkModule], providers: [PublishStep, DeliverStep] })
export class PublisherModule {}
