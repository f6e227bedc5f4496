import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const { resolve } = createRequire(import.meta.url);
const loaded = new Map<string, string>();

/** The text of a file in apps/web/assets, without its indentation. Pages carry their styles and scripts inline. */
export function asset(name: string): string {
  const text = loaded.get(name) ?? readFileSync(resolve(`#web-assets/${name}`), 'utf8').replace(/^\s+/gm, '');
  loaded.set(name, text);
  return text;
}
