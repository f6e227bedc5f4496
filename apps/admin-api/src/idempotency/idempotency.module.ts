import { Module } from '@nestjs/common';
import { APP_INTERCEPTOR } from '@nestjs/core';
import { IdempotentCalls } from './calls.repository.js';
import { IdempotencyInterceptor } from './idempotency.interceptor.js';

@Module({ providers: [IdempotentCalls, { provide: APP_INTERCEPTOR, useClass: IdempotencyInterceptor }] })
export class IdempotencyModule {}
