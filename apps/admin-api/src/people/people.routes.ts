import { Module } from '@nestjs/common';
import { BlogsModule } from '#libs/blogs';
import { SendersController } from './senders.controller.js';

@Module({ imports: [BlogsModule], controllers: [SendersController] })
export class PeopleRoutes {}
