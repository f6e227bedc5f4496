import type { DynamicModule, INestApplicationContext } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { PublisherModule } from './publisher.module.js';

export function start(foundation: DynamicModule): Promise<INestApplicationContext> {
  return NestFactory.createApplicationContext(
    { module: PublisherModule, imports: [foundation] },
    { abortOnError: false },
  );
}
