import { createRequire } from 'node:module';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { DocumentBuilder, type OpenAPIObject, SwaggerModule } from '@nestjs/swagger';

const { version } = createRequire(import.meta.url)('#package.json') as { version: string };

export function serveOpenApi(app: NestFastifyApplication): void {
  let document: OpenAPIObject | undefined;
  app
    .getHttpAdapter()
    .getInstance()
    .get('/api/openapi.json', () => (document ??= describe(app)));
}

function describe(app: NestFastifyApplication): OpenAPIObject {
  const head = new DocumentBuilder()
    .setTitle('Mailroll admin API')
    .setVersion(version)
    .addBearerAuth({ type: 'http', scheme: 'bearer' });
  return SwaggerModule.createDocument(app, head.addSecurityRequirements('bearer').build(), {
    operationIdFactory: (_controller, method) => method,
  });
}
