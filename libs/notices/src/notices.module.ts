import { Module } from '@nestjs/common';
import { WorkModule } from '#libs/work';
import { Notices } from './notices.repository.js';

@Module({ imports: [WorkModule], providers: [Notices], exports: [Notices] })
export class NoticesModule {}
