import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const loaded = new Map<string, string>();

/** The text of a style sheet or script in apps/web/assets, without its indentation. Pages carry these inline. */
export function asset(name: string): string {
  let text = loaded.get(name);
  if (text === undefined) {
    text = readFileSync(createRequire(import.meta.url).resolve(`#web-assets/${name}`), 'utf8').replace(/^\s+/gm, '');
    loaded.set(name, text);
  }
  return text;
}
