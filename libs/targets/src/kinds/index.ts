import type { TargetKind } from '../target.js';
import { markdown } from './markdown.js';
import { webhook } from './webhook.js';
import { wordpress } from './wordpress.js';

/** The admin API, its OpenAPI document and the publisher all go by this list. */
export const TARGET_KINDS: readonly TargetKind[] = [wordpress, markdown, webhook];

export function kindNamed(name: string): TargetKind | undefined {
  return TARGET_KINDS.find((kind) => kind.name === name);
}
