import { Module } from '@nestjs/common';
import { MailboxesModule } from '#libs/mailboxes';
import { Backlogs, QueueMetrics } from '#libs/work';
import { StatusController } from './status.controller.js';

@Module({ imports: [MailboxesModule], controllers: [StatusController], providers: [Backlogs, QueueMetrics] })
export class StatusRoutes {}
