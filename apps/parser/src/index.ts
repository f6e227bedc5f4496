import type { DynamicModule, INestApplicationContext } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ParserModule } from './parser.module.js';

export function start(foundation: DynamicModule): Promise<INestApplicationContext> {
  return NestFactory.createApplicationContext({ module: ParserModule, imports: [foundation] }, { abortOnError: false });
}
