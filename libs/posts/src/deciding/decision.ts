import { Column, Entity } from 'typeorm';
import { Row } from '#libs/database';
import type { Action } from './rules.js';

/** One line of the audit trail. */
@Entity('decisions')
export class Decision extends Row {
  @Column('uuid') blogId!: string;
  @Column('uuid') postId!: string;
  @Column('uuid') revisionId!: string;
  @Column('text') action!: Action;
  /** An address, or the name of an admin token. */
  @Column('text') who!: string;
  @Column('text') how!: 'link' | 'reply' | 'api';
}
