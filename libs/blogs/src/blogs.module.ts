import { Module } from '@nestjs/common';
import { BlogRepository } from './blogs/index.js';
import { AuditTrail, MailAllowance } from './management/index.js';
import {
  DeviceRepository,
  LanguageResolver,
  ModeratorRepository,
  ModeratorService,
  SenderRepository,
  SenderService,
} from './people/index.js';

const providers = [
  BlogRepository,
  SenderRepository,
  DeviceRepository,
  ModeratorRepository,
  LanguageResolver,
  SenderService,
  ModeratorService,
  AuditTrail,
  MailAllowance,
];

@Module({ providers, exports: providers })
export class BlogsModule {}
