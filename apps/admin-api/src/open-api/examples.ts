import type { OpenApiSchema } from './schema.js';
import { EXAMPLE_ID } from './example-names.js';

const BY_FORMAT: Record<string, string> = {
  uuid: EXAMPLE_ID,
  'date-time': '2026-05-01T18:30:00.000Z',
  date: '2026-05-01',
  uri: 'https://photos.example.org/',
};

/** By a field's name, where its schema has no example of its own. The first that fits is taken. */
const BY_NAME: [RegExp, string | number][] = [
  [/^(address(es)?|author|sender|recipient|from)$|Address$/, 'ana@example.org'],
  [/^(title|subject)$/, 'Lisbon in May'],
  [/^(who|createdBy)$/, 'admin'],
  [/^(blog|slug)$/, 'main'],
  [/^url$|Url$|^place$/, 'https://photos.example.org/'],
  [/^token$/, 'mra_…'],
  [/^timeZone$/, 'Europe/Lisbon'],
  [/^language$/, 'en'],
  [/^html$/, '<p>We took the tram to the castle.</p>'],
  [/^(tags|categories)$/, 'travel'],
  [/^(type|declaredType)$/, 'image/jpeg'],
  [/^summary$/, 'Its post waits for a yes from ana@example.org.'],
  [/^what$/, 'Fetched by IMAP'],
  [/^bytes$/, 1_804_112],
  [/^width$/, 1600],
  [/^height$/, 1200],
];

/** A value that the schema accepts, so that an example cannot fall behind its operation. */
export function exampleOf(schema: OpenApiSchema, named: Record<string, OpenApiSchema>, name = 'text'): unknown {
  if (schema.example !== undefined) return schema.example;
  const referred = schema.$ref && named[schema.$ref.slice(schema.$ref.lastIndexOf('/') + 1)];
  const other = referred || (schema.type ? undefined : (schema.oneOf ?? schema.anyOf ?? schema.allOf)?.[0]);
  if (other) return exampleOf(other, named, name);
  if (schema.enum) return schema.enum[0];

  const usual = BY_NAME.find(([pattern]) => pattern.test(name))?.[1];
  switch (schema.type) {
    case 'object':
      return Object.fromEntries(
        Object.entries(schema.properties ?? {}).map(([field, inner]) => [field, exampleOf(inner, named, field)]),
      );
    case 'array':
      return schema.items && name !== 'remarks' ? [exampleOf(schema.items, named, name)] : [];
    case 'boolean':
      return false;
    case 'integer':
    case 'number':
      return typeof usual === 'number' ? usual : Math.max(schema.minimum ?? 1, 1);
    default:
      return BY_FORMAT[schema.format ?? ''] ?? (typeof usual === 'string' ? usual : schema.nullable ? null : name);
  }
}
