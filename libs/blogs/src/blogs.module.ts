import { Module } from '@nestjs/common';
import { BlogRepository } from './blogs/index.js';
import { DeviceRepository, LanguageResolver, ModeratorRepository, SenderRepository } from './people/index.js';

const providers = [BlogRepository, SenderRepository, DeviceRepository, ModeratorRepository, LanguageResolver];

@Module({ providers, exports: providers })
export class BlogsModule {}
