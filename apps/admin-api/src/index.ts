import type { DynamicModule, INestApplicationContext } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import type { Settings } from '#libs/settings';
import { requireToken } from './access/authentication.js';
import { Callers } from './access/callers.js';
import { screenReplies } from './access/replies.js';
import { AdminApiModule } from './admin-api.module.js';
import { acceptBodies } from './http/bodies.js';
import { ProblemFilter, validation } from './http/problems.js';
import { serveOpenApi } from './open-api/serve.js';

export async function start(foundation: DynamicModule, settings: Settings): Promise<INestApplicationContext> {
  const app = await NestFactory.create<NestFastifyApplication>(
    { module: AdminApiModule, imports: [foundation] },
    new FastifyAdapter({ trustProxy: settings.trustedProxies.length > 0 && settings.trustedProxies }),
    { abortOnError: false, bodyParser: false },
  );
  const server = app.getHttpAdapter().getInstance();
  requireToken(server, app.get(Callers));
  screenReplies(server);
  acceptBodies(server);
  serveOpenApi(app);
  app.useGlobalPipes(validation).useGlobalFilters(new ProblemFilter());
  await app.listen(settings.adminPort, settings.host);
  return app;
}
