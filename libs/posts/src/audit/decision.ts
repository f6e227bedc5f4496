import { Column, Entity } from 'typeorm';
import { canonicalAddress } from '#libs/blogs';
import { Row } from '#libs/database';

/** `submit` leaves a post to the moderators. `discard`, `restore`, `withdraw` and `call-off` are about a change. */
export const DECISIONS = [
  'publish',
  'submit',
  'reject',
  'discard',
  'restore',
  'withdraw',
  'call-off',
  'unpublish',
  'edit',
  'hold',
  'reopen',
  'expire',
  'delete',
] as const;

/** One line of the audit trail. */
@Entity('decisions')
export class Decision extends Row {
  @Column('uuid') blogId!: string;
  @Column('uuid') postId!: string;
  @Column('uuid') revisionId!: string;
  @Column('text') action!: (typeof DECISIONS)[number];
  /** An address, or the name of an admin token. */
  @Column('text') who!: string;
  @Column('text') role!: 'author' | 'moderator' | 'operator' | 'system';
  @Column('text') how!: 'link' | 'reply' | 'session' | 'api' | 'trust' | 'replay' | 'rule';
  @Column('text', { nullable: true }) reason!: string | null;
}

export type DecisionMaker = Pick<Decision, 'who' | 'role' | 'how'>;

/** Signs automatic decisions. */
export const BY_RULE: DecisionMaker = { who: 'Mailroll', role: 'system', how: 'rule' };

/** A moderator can undo a discard only while it is theirs, and the last thing that was decided. */
export function isOwnDiscard(decision: Decision | null, { identity }: { identity: string }): boolean {
  return decision?.action === 'discard' && canonicalAddress(decision.who) === identity;
}
