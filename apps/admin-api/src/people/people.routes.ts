import { Module } from '@nestjs/common';
import { BlogsModule } from '#libs/blogs';
import { ModeratorsController } from './moderators.controller.js';
import { SendersController } from './senders.controller.js';

@Module({ imports: [BlogsModule], controllers: [SendersController, ModeratorsController] })
export class PeopleRoutes {}
