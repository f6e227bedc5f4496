import { Module } from '@nestjs/common';
import { BlogsModule } from '#libs/blogs';
import { InstallationModule } from '#libs/installation';
import { Housekeeper } from './housekeeper.js';
import { UpkeepController } from './upkeep.controller.js';

@Module({ imports: [BlogsModule, InstallationModule], controllers: [UpkeepController], providers: [Housekeeper] })
export class UpkeepRoutes {}
