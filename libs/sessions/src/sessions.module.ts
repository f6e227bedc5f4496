import { Module } from '@nestjs/common';
import { MembershipRepository } from './membership.repository.js';
import { SessionRepository } from './session.repository.js';

const providers = [SessionRepository, MembershipRepository];

@Module({ providers, exports: providers })
export class SessionsModule {}
