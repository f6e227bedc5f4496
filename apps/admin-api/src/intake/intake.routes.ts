import { Module } from '@nestjs/common';
import { BlogsModule } from '#libs/blogs';
import { MailsModule } from '#libs/mails';
import { IntakeController } from './intake.controller.js';

@Module({ imports: [BlogsModule, MailsModule], controllers: [IntakeController] })
export class IntakeRoutes {}
