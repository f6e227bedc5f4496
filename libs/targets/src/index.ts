export * from './failures.js';
export { extensionFor, splitName } from './file-names.js';
export { refusalOfUrl, type PrivateHosts } from './http/private-hosts.js';
export * from './kinds/index.js';
export type { OutgoingFile, OutgoingPost, PostName } from './outgoing-post.js';
export type { Attempt, Surroundings, TargetKind } from './target.js';
