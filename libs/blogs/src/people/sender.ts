import { Column, Entity, PrimaryColumn } from 'typeorm';
import { Row } from '#libs/database';

/** Someone who may post to a blog. */
@Entity('senders')
export class Sender extends Row {
  @Column('uuid') blogId!: string;
  /** What posts show. */
  @Column('text', { nullable: true }) name!: string | null;
  /** A BCP 47 tag, or null for the blog's. */
  @Column('text', { nullable: true }) language!: string | null;
  /** Their mail needs no review when it is proved to be theirs. */
  @Column('boolean') trusted!: boolean;
  /** Made by `MAILROLL_SENDERS`, which alone can change its address or remove it. */
  @Column('boolean') fromSettings!: boolean;
  /** That setting is now unset. It manages the row again once it is set, unless a person has changed the row. */
  @Column('boolean') wasFromSettings!: boolean;
}

@Entity('sender_addresses')
export class SenderAddress {
  @PrimaryColumn('uuid') blogId!: string;
  @PrimaryColumn('text') compared!: string;
  /** As it was entered: `ana@example.org`, or `@example.org` for a whole domain. */
  @Column('text') address!: string;
  @Column('uuid') senderId!: string;
  /** Its author added it, with a code that was mailed to it. */
  @Column('boolean') confirmed!: boolean;
  @Column('timestamptz') createdAt!: Date;
}
