import { Module } from '@nestjs/common';
import { BlogsModule } from '#libs/blogs';
import { MailsModule } from '#libs/mails';
import { NoticesModule } from '#libs/notices';
import { PostsModule } from '#libs/posts';
import { Closings } from './habits/closings.repository.js';
import { ParseStep } from './parse.step.js';

@Module({ imports: [BlogsModule, MailsModule, NoticesModule, PostsModule], providers: [ParseStep, Closings] })
export class ParserModule {}
