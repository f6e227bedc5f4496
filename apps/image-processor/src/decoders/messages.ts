import type { Limits } from '../limits.js';
import type { Recipe } from '../renditions/recipe.js';
import type { Rendered, RenderOptions } from '../renditions/rendered.js';

/** What the pool asks of a decoder. */
export interface Task {
  path: string;
  options: RenderOptions;
  limits: Limits;
  recipe: Recipe;
  video?: Workspace;
}

/** What ffmpeg may use. */
export interface Workspace {
  /** Empty. */
  folder: string;
  threads: number;
}

export type Outcome = { rendered: Rendered } | { unusable: string; cause?: string } | { failed: string };

/** A decoder says `ready` once, and then answers each task. One that is `spent` should get no more. */
export type Reply = 'ready' | (Outcome & { spent: boolean });

/** A decoder's last words on standard error, when its watchdog ends it. */
export const OVER_MEMORY = 'mailroll: over the memory limit';
