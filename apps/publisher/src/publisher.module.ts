import { Module } from '@nestjs/common';
import { PostsModule } from '#libs/posts';
import { Deliverer, TargetsModule } from '#libs/targets';
import { WorkModule } from '#libs/work';
import { DeliverStep } from './deliver.step.js';
import { IndexScheduler } from './index-scheduler.js';
import { PublishStep } from './publish.step.js';

@Module({
  imports: [PostsModule, TargetsModule, WorkModule],
  providers: [PublishStep, DeliverStep, Deliverer, IndexScheduler],
})
export class PublisherModule {}
