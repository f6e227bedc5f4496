import type { WorkOrigin } from '#libs/work';

/** Owners' reports have a lower priority than review notices, since nobody is waiting for them. */
export function ownerWorkOrigin(blogId: string): WorkOrigin {
  return { source: `owner:${blogId}`, priority: 1000, traceId: null };
}
