import { createRequire } from 'node:module';
import type { INestApplication } from '@nestjs/common';
import { DocumentBuilder, type OpenAPIObject, SwaggerModule } from '@nestjs/swagger';
import { exampleOf } from './examples.js';
import { type OpenApiSchema, simplifySchema } from './schema.js';
import { EXAMPLE_BLOG, EXAMPLE_FOLDER } from './example-names.js';

const { version } = createRequire(import.meta.url)('#package.json') as { version: string };

type Content = Record<string, { schema: OpenApiSchema; example?: unknown }>;

interface Operation {
  summary?: string;
  tags?: string[];
  parameters: { name: string; in: string; description?: string; required?: boolean; schema: OpenApiSchema }[];
  requestBody?: { required?: boolean; content: Content };
  responses: Record<string, { description?: string; content?: Content; $ref?: string }>;
}

const DESCRIPTION = `Every call takes \`Authorization: Bearer TOKEN\`. A list is newest first: pass its \`next\` as \`cursor\` \
for the next page. An error is an RFC 9457 problem document, whose \`errors\` name the fields at fault.

“Try it out” makes a real call. The examples that change something name the blog \`${EXAMPLE_BLOG}\`, which the example \
of \`POST /blogs\` makes, and the example of a PATCH is empty. Each operation's “Schema” lists its fields.`;

/** For the parameters of a call that changes something. Left empty, some would mean every blog, or the inbox. */
const HARMLESS_PARAMETERS: Record<string, string> = { slug: EXAMPLE_BLOG, blog: EXAMPLE_BLOG, folder: EXAMPLE_FOLDER };

const RAW_MAIL = 'From: ana@example.org\r\nSubject: Lisbon in May\r\n\r\nWe took the tram to the castle.\r\n';

const PROBLEM_RESPONSE = {
  description: 'A problem',
  content: {
    'application/problem+json': {
      schema: { $ref: '#/components/schemas/Problem' },
      example: {
        type: 'about:blank',
        title: 'Bad Request',
        status: 400,
        detail: 'title: is required',
        errors: [{ field: 'title', detail: 'is required' }],
      },
    },
  },
};

const IDEMPOTENCY_KEY = {
  name: 'Idempotency-Key',
  in: 'header',
  description: 'The same call under the same key, within a day, gets the first reply and does nothing',
  schema: { type: 'string', minLength: 1, maxLength: 255 },
};

/** From the routes and their schemas, with what holds for all routes added to each. */
export function describeApi(app: INestApplication): OpenAPIObject {
  const head = new DocumentBuilder()
    .setTitle('Mailroll admin API')
    .setDescription(DESCRIPTION)
    .setVersion(version)
    .addBearerAuth({ type: 'http', scheme: 'bearer' })
    .addSecurityRequirements('bearer');
  const document = structuredClone(
    SwaggerModule.createDocument(app, head.build(), { operationIdFactory: (_controller, method) => method }),
  );
  const named = (document.components?.schemas ?? {}) as Record<string, OpenApiSchema>;
  Object.values(named).forEach(simplifySchema);
  for (const methods of Object.values(document.paths)) {
    for (const [method, operation] of Object.entries(methods)) complete(operation as Operation, method, named);
  }
  return { ...document, components: { ...document.components, responses: { Problem: PROBLEM_RESPONSE } } };
}

function complete(operation: Operation, method: string, named: Record<string, OpenApiSchema>): void {
  const { parameters, requestBody, responses } = operation;
  operation.tags = operation.tags?.map((tag) =>
    tag.replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`),
  );
  for (const { name, schema } of parameters) {
    simplifySchema(schema);
    if (method !== 'get' && name in HARMLESS_PARAMETERS) schema.example = HARMLESS_PARAMETERS[name];
  }
  if (method === 'post') parameters.push(IDEMPOTENCY_KEY);
  responses.default = { $ref: '#/components/responses/Problem' };

  const untyped = responses['200']?.content?.['application/json'];
  if (untyped?.schema.format === 'binary') {
    responses['200'] = { ...responses['200'], content: { 'application/octet-stream': untyped } };
  }
  for (const { content = {} } of [...(requestBody ? [requestBody] : []), ...Object.values(responses)]) {
    for (const [type, body] of Object.entries(content)) {
      simplifySchema(body.schema);
      if (type === 'application/json') body.example = exampleOf(body.schema, named);
      if (type === 'message/rfc822') body.example = RAW_MAIL;
    }
  }
}
