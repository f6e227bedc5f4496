import { Module } from '@nestjs/common';
import { BlogsModule } from '#libs/blogs';
import { WorkModule } from '#libs/work';
import { ConfirmationRepository } from './confirmation.repository.js';
import { DigestRepository } from './digest.repository.js';
import { SignupPolicy } from './signup-policy.js';
import { SignupCountRepository } from './signup-count.repository.js';
import { SubscriberRepository } from './subscriber.repository.js';
import { SubscriberService } from './subscriber.service.js';
import { SignupService } from './signup.service.js';

const providers = [
  SubscriberRepository,
  SubscriberService,
  SignupService,
  ConfirmationRepository,
  DigestRepository,
  SignupCountRepository,
  SignupPolicy,
];

@Module({ imports: [BlogsModule, WorkModule], providers, exports: providers })
export class SubscribersModule {}
