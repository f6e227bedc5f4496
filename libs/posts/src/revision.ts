import { Column, Entity } from 'typeorm';
import { Row } from '#libs/database';
import type { Block } from '#libs/rendering';

/** What a removed photo or video gets back when it is brought back. Its turn is in its part's id. */
export interface Removal {
  caption: string | null;
  alt: string | null;
  /** Among the post's texts, figures and files, counting the removed figures too. */
  place: number;
  cover: boolean;
  /** The post's photos stood one by one, and not in galleries. */
  apart: boolean;
}

/** An attachment of the mail, and what became of it. */
export interface RevisionPart {
  /** A photo's row, a figure and a file block all carry their part's id. */
  id: string;
  name: string | null;
  /** What its bytes are, whatever the mail declared. */
  type: string;
  bytes: number;
  /** Where storage keeps it, if it can be shown or brought back. */
  key: string | null;
  role: 'photo' | 'video' | 'decoration' | 'duplicate' | 'file' | 'empty' | 'unreadable';
  /** Why it is no photo or video. */
  reason: string | null;
  removal?: Removal;
}

/** Text that was cut from the mail, and that the author can bring back. */
export interface TrimmedText {
  reason: string;
  html: string;
  where: 'before' | 'after';
}

/** One version of a post's content. The database refuses to change it, so consent to it means what was shown. */
@Entity('revisions')
export class Revision extends Row {
  @Column('uuid') postId!: string;
  @Column('text') title!: string;
  /** The slug that the author asked for. */
  @Column('text', { nullable: true }) slug!: string | null;
  @Column('text', { nullable: true }) excerpt!: string | null;
  @Column('text', { array: true }) tags!: string[];
  @Column('text', { array: true }) categories!: string[];
  @Column('timestamptz') datedAt!: Date;
  /** The author set no date, so `datedAt` gives way to a schedule. See `postDate`. */
  @Column('boolean') autoDated!: boolean;
  /** The time that the author asked for. */
  @Column('timestamptz', { nullable: true }) publishAt!: Date | null;
  /** The mail called itself a draft, so not even a trusted sender skips review. */
  @Column('boolean') mustReview!: boolean;
  /** A page, such as "About us", is in the blog's navigation and in none of its lists. */
  @Column('boolean') isPage!: boolean;
  /** Null for the first photo. */
  @Column('uuid', { nullable: true }) coverId!: string | null;
  @Column('jsonb') blocks!: Block[];
  @Column('jsonb') parts!: RevisionPart[];
  @Column('jsonb') trimmed!: TrimmedText[];
  /** Sentences for the author about how the mail was read. */
  @Column('text', { array: true }) remarks!: string[];
}

export type RevisionContent = Omit<Revision, 'id' | 'createdAt' | 'postId'>;
