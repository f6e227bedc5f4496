import type { DynamicModule, INestApplicationContext } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import { Settings } from '#libs/settings';
import { setSafeHeaders } from './http/safe-headers.js';
import { WebModule } from './web.module.js';

export async function start(foundation: DynamicModule, settings: Settings): Promise<INestApplicationContext> {
  const app = await NestFactory.create<NestFastifyApplication>(
    { module: WebModule, imports: [foundation] },
    new FastifyAdapter({ trustProxy: settings.trustedProxies.length > 0 && settings.trustedProxies }),
    { abortOnError: false },
  );
  setSafeHeaders(app.getHttpAdapter().getInstance());
  await app.listen(settings.webPort, settings.webHost);
  return app;
}
