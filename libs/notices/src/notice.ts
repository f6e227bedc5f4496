import { Column, Entity } from 'typeorm';
import { WorkRow } from '#libs/work';

/** Each kind of notice, and what it must remember to be written. */
export interface NoticeDetails {
  /** Asks for consent to a revision. */
  review: Record<string, never>;
  /** Tells an allowed sender why their mail made no post. */
  refusal: { mailId: string; reason: string };
}

export type NoticeKind = keyof NoticeDetails;

/** A mail that is to be sent. It is written only when it leaves, so no row holds a token. */
@Entity('notices')
export class Notice<Kind extends NoticeKind = NoticeKind> extends WorkRow {
  @Column('uuid') blogId!: string;
  @Column('text') kind!: Kind;
  /** Always an address on record. */
  @Column('text') recipient!: string;
  @Column('uuid', { nullable: true }) postId!: string | null;
  @Column('uuid', { nullable: true }) revisionId!: string | null;
  @Column('jsonb') details!: NoticeDetails[Kind];
  /** Of the notices that share this, only the first is sent. */
  @Column('text', { nullable: true }) onceKey!: string | null;
}
