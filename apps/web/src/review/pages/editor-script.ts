import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { asset } from '../../pages/assets.js';

const { resolve } = createRequire(import.meta.url);
let sortable: string | undefined;

/** SortableJS weighs 45 kB, so only a page with something to drag carries it. */
export function editorScript(draggable: boolean): string {
  if (!draggable) return asset('editor.js');
  sortable ??= readFileSync(resolve('sortablejs/Sortable.min.js'), 'utf8');
  return `${sortable}\n{${asset('editor.js')}}\n{${asset('editor-order.js')}}`;
}
