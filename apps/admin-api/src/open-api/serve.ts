import { createReadStream } from 'node:fs';
import { createRequire } from 'node:module';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import type { OpenAPIObject } from '@nestjs/swagger';
import { describeApi } from './document.js';

const { resolve } = createRequire(import.meta.url);

const FILES = [
  ['/api/docs', 'text/html', '#admin-assets/api-docs.html'],
  ['/api/docs/start.js', 'text/javascript', '#admin-assets/api-docs.js'],
  ['/api/docs/swagger-ui.js', 'text/javascript', 'swagger-ui-dist/swagger-ui-bundle.js'],
  ['/api/docs/swagger-ui.css', 'text/css', 'swagger-ui-dist/swagger-ui.css'],
] as const;

/** A token is typed into this page, so it may talk to no other host. */
const POLICY =
  "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; frame-ancestors 'none'";

/** The document and its browsable page. They hold no data, so they need no token. */
export function serveOpenApi(app: NestFastifyApplication): void {
  const server = app.getHttpAdapter().getInstance();
  let document: OpenAPIObject | undefined;
  server.get('/api/openapi.json', () => (document ??= describeApi(app)));
  for (const [path, type, file] of FILES) {
    server.get(path, (_request, reply) =>
      reply
        .header('content-security-policy', POLICY)
        .type(`${type}; charset=utf-8`)
        .send(createReadStream(resolve(file))),
    );
  }
}
