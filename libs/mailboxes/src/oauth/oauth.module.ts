import { Module } from '@nestjs/common';
import { AccessTokens } from './access-tokens.js';
import { Grants } from './grants.repository.js';

@Module({ providers: [AccessTokens, Grants], exports: [AccessTokens] })
export class OAuthModule {}
