import { Column } from 'typeorm';
import { Row } from '#libs/database';
import type { StoredMessage } from '#libs/i18n';

/** `refused` is the input's fault, and final. `parked` waits for an operator. */
export const WORK_STATES = ['waiting', 'working', 'done', 'refused', 'parked'] as const;

export type WorkState = (typeof WORK_STATES)[number];

/** What each step's rows inherit from the mail that caused them. */
export interface WorkOrigin {
  /** Where the mail came from: a mailbox, or another way into a blog. */
  source: string;
  /** Lower goes first. */
  priority: number;
  /** The mail's id, which follows it through every log. */
  traceId: string | null;
}

export abstract class WorkRow extends Row implements WorkOrigin {
  @Column('text') state!: WorkState;
  /** Raised by each claim, so it also tells the current claim from an earlier one. */
  @Column('integer') attempts!: number;
  /** When to run it, or when its claim ends. Null once there is nothing to do. */
  @Column('timestamptz', { nullable: true }) dueAt!: Date | null;
  @Column('integer') priority!: number;
  @Column('text') source!: string;
  @Column('uuid', { nullable: true }) traceId!: string | null;
  @Column('text', { nullable: true }) lastError!: StoredMessage | null;
  /** How many claims in a row ended with no outcome. */
  @Column('integer') lostClaims!: number;
  @Column('timestamptz', { nullable: true }) failingSince!: Date | null;
  @Column('timestamptz', { nullable: true }) finishedAt!: Date | null;
}

export function originOf({ source, priority, traceId }: WorkOrigin): WorkOrigin {
  return { source, priority, traceId };
}
