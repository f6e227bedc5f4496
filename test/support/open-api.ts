import { z } from 'zod';

export type Operation = Awaited<ReturnType<typeof operationsAt>>[number];

/** Every operation of the served document, with `path` as it follows `/api/v1`. */
export async function operationsAt(adminUrl: string) {
  const document = await (await fetch(`${adminUrl}/api/openapi.json`)).json();
  const inlined = (schema) =>
    JSON.parse(JSON.stringify(schema), (_key, value) =>
      value?.$ref ? inlined(document.components.schemas[value.$ref.split('/').at(-1)]) : value,
    );
  return Object.entries<object>(document.paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({
      ...operation,
      method: method.toUpperCase(),
      path: path.replace('/api/v1', ''),
      success: Object.entries(operation.responses).find(([status]) => status.startsWith('2'))?.[1],
      /** What is wrong with a value by one of the document's own schemas. */
      faultsIn: (value: unknown, schema: object) =>
        z.fromJSONSchema(inlined(schema), { defaultTarget: 'openapi-3.0' }).safeParse(value).error?.issues ?? [],
    })),
  );
}

/** The operation's example. */
export function bodyFor({ requestBody }: Operation): unknown {
  const raw = requestBody?.content['message/rfc822'];
  return raw ? Buffer.from(raw.example) : requestBody?.content['application/json']?.example;
}

/** Its path, with a blog's real ids. An id is that of the list which comes before it. */
export function pathInto({ path }: Operation, blog: { slug: string; ids: Record<string, string>; rendition: string }) {
  return path
    .replace('{slug}', blog.slug)
    .replace(/([\w-]+)\/\{id\}/, (_, list) => {
      if (!blog.ids[list]) throw new Error(`The test's blog has no row in “${list}”. Give it one in whole-blog.ts.`);
      return `${list}/${blog.ids[list]}`;
    })
    .replace(/\{\w+\}/g, blog.rendition);
}
