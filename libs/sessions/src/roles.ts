/** Each opens the pages of those before it. */
export const ROLES = ['author', 'moderator', 'owner'] as const;

export type Role = (typeof ROLES)[number];

export function reachesRole(held: readonly Role[], needed: Role): boolean {
  return held.some((role) => ROLES.indexOf(role) >= ROLES.indexOf(needed));
}
