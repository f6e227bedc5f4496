import { Module } from '@nestjs/common';
import { BlogsModule } from '#libs/blogs';
import { MailsModule } from '#libs/mails';
import { MailsController } from './mails.controller.js';
import { NamedBlog } from '../http/parameters.js';

@Module({ imports: [BlogsModule, MailsModule], controllers: [MailsController], providers: [NamedBlog] })
export class MailRoutes {}
