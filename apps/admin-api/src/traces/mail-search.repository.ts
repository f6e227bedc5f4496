import { Injectable } from '@nestjs/common';
import { canonicalAddressSql } from '#libs/blogs';
import { Database, type PageRequest } from '#libs/database';

/** All that are given must match. */
export interface MailSearchFilters {
  blogId?: string;
  sender?: string;
  messageId?: string;
  /** Whole words, in any order, whatever their case and accents. */
  subject?: string;
  /** A canonical address, which finds its `+suffix` forms too. */
  person?: string;
  /** Starts of words of the sender or the subject. It takes the place of `subject`. */
  wordStarts?: string;
}

/** A common word fills a page from this many of the newest mails, so the index is asked only about rarer ones. */
const RECENT = 500;

const MATCHES_FILTERS = `($1::uuid IS NULL OR blog_id = $1) AND ($2::text IS NULL OR sender = $2)
                  AND ($3::text IS NULL OR message_id = $3) AND ($4::uuid IS NULL OR id < $4)
                  AND ($6::text IS NULL OR ${canonicalAddressSql('sender')} = $6)`;
const HAS_WORDS = `subject_words(subject) @> subject_words($7) AND cardinality(subject_words($7)) > 0`;
const HAS_WORD_STARTS = `mail_words(sender, subject) @@
  (SELECT string_agg(quote_literal(left(word, 100)) || ':*', ' & ')::tsquery FROM unnest(subject_words($7)) word)`;

/** Once a turned-away mail has been fetched after all, the stored mail is listed in its place. */
const SHOWN = { mails: 'true', deferred_mails: 'true', turned_away: `state <> 'fetched'` };

@Injectable()
export class MailSearchRepository {
  constructor(private readonly database: Database) {}

  /** Newest first, and one more than `limit` if there is one. */
  async find<Row>(
    table: keyof typeof SHOWN,
    filters: MailSearchFilters,
    { limit, cursor }: PageRequest,
  ): Promise<Row[]> {
    const { blogId, sender, messageId, subject, person, wordStarts } = filters;
    const values = [blogId, sender?.toLowerCase(), messageId && bracketed(messageId), cursor, limit + 1, person];
    const narrowed = `SELECT * FROM ${table} WHERE ${MATCHES_FILTERS} AND ${SHOWN[table]}`;
    const [words, hasWords] = wordStarts === undefined ? [subject, HAS_WORDS] : [wordStarts, HAS_WORD_STARTS];
    if (words === undefined) return this.database.rows<Row>(`${narrowed} ORDER BY id DESC LIMIT $5`, values);

    const recent = await this.database.rows<Row>(
      `SELECT * FROM (${narrowed} ORDER BY id DESC LIMIT ${RECENT}) recent WHERE ${hasWords} ORDER BY id DESC LIMIT $5`,
      [...values, words],
    );
    if (recent.length > limit) return recent;
    // OFFSET keeps the planner from reading every subject in the order of the ids.
    return this.database.rows<Row>(
      `SELECT * FROM (${narrowed} AND ${hasWords} OFFSET 0) matches ORDER BY id DESC LIMIT $5`,
      [...values, words],
    );
  }
}

function bracketed(messageId: string): string {
  return `<${messageId.replace(/^<|>$/g, '')}>`;
}
