import { LOCAL_SENDER } from '../people/addresses.js';
import type { Blog } from './blog.js';

/** False until someone is named, and while the owner is still whoever sits at this machine. */
export function hasReachableOwner({ ownerAddress }: Pick<Blog, 'ownerAddress'>): boolean {
  return ownerAddress !== null && ownerAddress !== LOCAL_SENDER;
}

export function nameOwnerCommand(slug: string): string {
  return `mailroll blogs set ${slug} --owner ADDRESS`;
}
