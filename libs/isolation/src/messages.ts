import type { Message } from '#libs/i18n';
import type { UnreadableMailError } from '#libs/mime';
import type { StoredBlob } from '#libs/storage';
import type { ResourceLimits } from './resource-limits.js';

export interface RunMessage {
  type: 'run';
  url: string;
  /** Of the raw mail. */
  path: string;
  input: unknown;
  limits: ResourceLimits;
}

/** The next bytes of a file to keep. The child sends no more of that file until the parent has answered. */
export interface ChunkMessage {
  type: 'chunk';
  file: number;
  bytes: Uint8Array;
  last: boolean;
}

/** `stored` is set after the last chunk. */
export interface ChunkAnswer {
  type: 'answer';
  file: number;
  failed: boolean;
  stored?: StoredBlob;
}

export type TaskOutcome =
  | { type: 'done'; output: unknown }
  | { type: 'unreadable'; kind: UnreadableMailError['kind']; reason: Message }
  /** The task threw, or can never end. */
  | { type: 'bug'; detail: string }
  /** The machine's fault, such as a disk that cannot be read. */
  | { type: 'system-error'; detail: string };

export type ToChild = RunMessage | ChunkAnswer;

/** `started` says that the task's code has loaded, so that what follows is the mail's doing. */
export type ToParent = { type: 'started' } | ChunkMessage | (TaskOutcome & { rss: number });
