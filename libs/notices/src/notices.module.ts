import { Module } from '@nestjs/common';
import { WorkModule } from '#libs/work';
import { Notices } from './notices.repository.js';
import { Turns } from './turns.repository.js';

const providers = [Notices, Turns];

@Module({ imports: [WorkModule], providers, exports: providers })
export class NoticesModule {}
