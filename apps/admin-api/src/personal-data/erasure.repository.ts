import { Injectable } from '@nestjs/common';
import { addressHash, canonicalAddressSql } from '#libs/blogs';
import { Database } from '#libs/database';
import { listDataTables } from '#libs/installation';
import { ERASED_AS_SQL, type Mail } from '#libs/mails';
import { hashOfToken } from '#libs/notices';
import { rolesOfAddress } from '#libs/sessions';
import { mentionPattern } from './mentions.js';
import { mentionsThem, type Person, PersonRepository, type PersonTable, ROWS_OF_PERSON } from './person.repository.js';

const OWN_MAILS = `SELECT id FROM mails WHERE ${ROWS_OF_PERSON.mails}`;
const OWN_POSTS = `SELECT id FROM posts WHERE ${ROWS_OF_PERSON.posts}`;
const OWN_COMMENTS = `SELECT id FROM comments WHERE ${ROWS_OF_PERSON.comments}`;
/** Such a notice shows the person's words, and so does a reply that quotes it. */
const SHOWS_THEIR_WORDS = `(post_id IN (${OWN_POSTS}) OR comment_id IN (${OWN_COMMENTS}))`;
const SETTLED = `state IN ('done', 'refused')`;
const RESULT_OF_ERASING = 'Its writer has been erased.';

const DELETED: PersonTable[] = [
  'notices',
  'comments',
  'turned_away',
  'deferred_mails',
  'address_requests',
  'devices',
  'handovers',
  'moderators',
  'senders',
];

/** Rows that are someone else's or the blog's, and stay. Only the address in these columns is overwritten. */
const OVERWRITTEN = {
  audit_entries: ['who', 'details'],
  decisions: ['who', 'reason'],
  notices: ['details', 'subject', 'response', 'bounce', 'last_error'],
  mails: ['last_error'],
  turned_away: ['subject', 'reason'],
  posts: ['authentication', 'blocked_by'],
  tokens: ['name', 'created_by'],
  sessions: ['token_name'],
  sign_ins: ['token_name'],
};

/** A stored copy of a mail that came in, or of a notice in the local outbox. */
export interface StoredCopy {
  id: string;
  key: string;
  kind: Mail['kind'] | 'notice';
  isSettled: boolean;
}

/** The SQL of erasing a person from one blog. `PersonEraser` has the order. */
@Injectable()
export class ErasureRepository {
  constructor(
    private readonly people: PersonRepository,
    private readonly database: Database,
  ) {}

  /** A parser that has one in hand loses its claim, so no post appears afterwards. */
  async stopMails(person: Person): Promise<void> {
    await this.people.rows(
      person,
      `UPDATE mails SET state = 'refused', due_at = NULL, failing_since = NULL, finished_at = now(), last_error = $6
       WHERE ${ROWS_OF_PERSON.mails} AND NOT ${SETTLED}`,
      [RESULT_OF_ERASING],
    );
  }

  copiesOfOthers(person: Person): Promise<StoredCopy[]> {
    return this.people.rows(
      person,
      `SELECT id, raw_key AS key, kind, ${SETTLED} AS is_settled FROM mails
       WHERE blog_id = $1 AND raw_key IS NOT NULL AND (${ROWS_OF_PERSON.mails}) IS NOT TRUE
       UNION ALL SELECT id, outbox_key, 'notice', true FROM notices WHERE blog_id = $1 AND outbox_key IS NOT NULL
       ORDER BY id`,
    );
  }

  /** Whether the notices with these reply keys, and those that the mail caused, are all about the person's words. */
  async answersTheirWords(person: Person, mailId: string, replyKeys: string[]): Promise<boolean> {
    const [found] = await this.people.rows<{ answers: boolean | null }>(
      person,
      `SELECT bool_and(${SHOWS_THEIR_WORDS} IS TRUE) answers FROM notices WHERE blog_id = $1 AND id IN (
         SELECT notice_id FROM notice_tokens WHERE hash = ANY($7)
         UNION SELECT id FROM notices WHERE trace_id = $6 AND post_id IS NOT NULL)`,
      [mailId, replyKeys.map(hashOfToken)],
    );
    return found?.answers ?? false;
  }

  /** The copies with these ids, and the lines about the person in warnings to the owner. */
  async dropQuotes(person: Person, ids: string[]): Promise<void> {
    const run = (sql: string, more?: unknown[]): Promise<unknown> => this.people.rows(person, sql, more);
    await run(`UPDATE mails SET subject = '', raw_key = NULL WHERE blog_id = $1 AND ${SETTLED} AND id = ANY($6)`, [
      ids,
    ]);
    await run(`UPDATE notices SET outbox_key = NULL WHERE blog_id = $1 AND id = ANY($6)`, [ids]);
    const troubles = `FROM jsonb_array_elements(details->'troubles') trouble WHERE`;
    const isTheirs = `(trouble::text ~* $5 OR trouble->>'name' IN (
      SELECT title FROM posts WHERE ${ROWS_OF_PERSON.posts} UNION SELECT subject FROM mails WHERE ${ROWS_OF_PERSON.mails}))`;
    await run(
      `UPDATE notices SET outbox_key = NULL, details = jsonb_set(details, '{troubles}', (
         SELECT coalesce(jsonb_agg(trouble), '[]') ${troubles} ${isTheirs} IS NOT TRUE))
       WHERE blog_id = $1 AND kind = 'trouble' AND EXISTS (SELECT ${troubles} ${isTheirs})`,
    );
  }

  /** Each row stays with its hash, so the same mail makes no second post. */
  async blankMails(person: Person): Promise<void> {
    const run = (sql: string, more?: unknown[]): Promise<unknown> => this.people.rows(person, sql, more);
    await run(`DELETE FROM closings WHERE mail_id IN (${OWN_MAILS})`);
    await run(`DELETE FROM notices WHERE blog_id = $1 AND kind = 'refusal' AND trace_id IN (${OWN_MAILS})`);
    await run(
      `UPDATE decisions SET reason = NULL WHERE post_id IN (SELECT removed_post_id FROM mails WHERE ${ROWS_OF_PERSON.mails})`,
    );
    await run(
      `UPDATE mails SET erased_as = ${ERASED_AS_SQL}, sender = '', address_on_record = NULL, subject = '',
         message_id = NULL, raw_key = NULL, sender_id = NULL, subscriber_id = NULL,
         last_error = CASE WHEN state = 'refused' THEN $6 END
       WHERE ${ROWS_OF_PERSON.mails}`,
      [RESULT_OF_ERASING],
    );
  }

  /** The entries stay, as a record that something was done, but not the names and addresses in them. */
  async blankAuditEntries(person: Person): Promise<void> {
    await this.people.rows(
      person,
      `, named AS (
         SELECT subject_id AS id FROM audit_entries
         WHERE blog_id = $1 AND subject IN ('sender', 'moderator', 'device') AND details::text ~* $5
         UNION SELECT $3 UNION SELECT id FROM moderators WHERE ${ROWS_OF_PERSON.moderators})
       UPDATE audit_entries SET details = '{}' WHERE blog_id = $1 AND subject_id IN (
         TABLE named UNION SELECT subject_id FROM audit_entries
         WHERE blog_id = $1 AND details->>'senderId' IN (SELECT id::text FROM named))`,
    );
  }

  async removeRows(person: Person): Promise<void> {
    const run = (sql: string, more?: unknown[]): Promise<unknown> => this.people.rows(person, sql, more);
    for (const table of DELETED) await run(`DELETE FROM ${table} WHERE ${ROWS_OF_PERSON[table]}`);
    // An entry that they share stays for the others, unless it has no address left.
    await run(
      `, removed AS (DELETE FROM sender_addresses WHERE ${ROWS_OF_PERSON.sender_addresses} RETURNING sender_id)
       DELETE FROM senders WHERE id IN (TABLE removed)
         AND NOT EXISTS (SELECT FROM sender_addresses WHERE sender_id = senders.id AND compared <> ALL($2))`,
    );
    await run(`UPDATE blogs SET owner_address = NULL WHERE ${ROWS_OF_PERSON.blogs}`);
    const hashes = person.addresses.map((address) => addressHash(person.blogId, address));
    for (const table of ['person_languages', 'introduced_addresses']) {
      await run(`DELETE FROM ${table} WHERE blog_id = $1 AND hash = ANY($6)`, [hashes]);
    }
    // One that spans their blogs stays while they have a role in another.
    for (const table of ['sessions', 'sign_ins'] as const) {
      await run(`DELETE FROM ${table} WHERE ${ROWS_OF_PERSON[table]}
        AND (blog_id = $1 OR NOT EXISTS (${rolesOfAddress(`${table}.address`)}))`);
    }
  }

  /** Those that are named after one of these addresses, in one blog or anywhere. Returns their ids. */
  async revokeTokens(addresses: string[], blogId: string | null): Promise<string[]> {
    const revoked = await this.database.rows<{ id: string }>(
      `UPDATE tokens SET revoked_at = now()
       WHERE revoked_at IS NULL AND name ~* $1 AND ($2::uuid IS NULL OR blog_id = $2) RETURNING id`,
      [mentionPattern(addresses), blogId],
    );
    return revoked.map(({ id }) => id);
  }

  /** The ids of the targets that may still show one of these deleted posts, and of the sites that are behind. */
  async targetsYetToRemove({ blogId }: Person, postIds: string[]): Promise<string[]> {
    const targets = await this.database.rows<{ targetId: string }>(
      `SELECT target_id FROM deliveries WHERE post_id = ANY($2) AND may_be_there
       UNION SELECT target_id FROM site_syncs WHERE blog_id = $1 AND state <> 'done' ORDER BY 1`,
      [blogId, postIds],
    );
    return targets.map(({ targetId }) => targetId);
  }

  /** What belongs to no blog: sessions, and the names of tokens for the whole installation. */
  async eraseOutsideBlogs(canonical: string): Promise<void> {
    const overwritten = (column: string): string => `${column} = regexp_replace(${column}, $1, '[erased]', 'gi')`;
    for (const table of ['tokens', 'sessions', 'sign_ins'] as const) {
      const columns = OVERWRITTEN[table];
      await this.database.rows(
        `UPDATE ${table} SET ${columns.map(overwritten).join(', ')} WHERE concat_ws(' ', ${columns.join(', ')}) ~* $1`,
        [mentionPattern([canonical])],
      );
    }
    for (const table of ['sessions', 'sign_ins']) {
      await this.database.rows(`DELETE FROM ${table} WHERE ${canonicalAddressSql('address')} = $1`, [canonical]);
    }
  }

  async overwriteMentions(person: Person): Promise<void> {
    for (const [table, columns] of Object.entries(OVERWRITTEN)) {
      for (const column of columns) {
        const type = ['details', 'bounce'].includes(column) ? 'jsonb' : 'text';
        await this.people.rows(
          person,
          `UPDATE ${table} SET ${column} = regexp_replace(${column}::text, $5, '[erased]', 'gi')::${type}
           WHERE blog_id = $1 AND ${mentionsThem(`${column}::text`)}`,
        );
      }
    }
  }

  /** How many of the blog's rows still hold an address, by table. The tables are read from Postgres. */
  async countMentions(person: Person): Promise<Record<string, number>> {
    const counts = (await listDataTables(this.database)).flatMap(({ name, columns }) => {
      const ofBlog = name === 'blogs' ? 'id = $1' : isOfBlog(columns);
      if (!ofBlog) return [];
      return `SELECT '${name}' AS name, count(*)::int FROM "${name}" one WHERE ${ofBlog} AND ${mentionsThem('to_jsonb(one)::text')}`;
    });
    return this.people.countsOf(person, counts);
  }
}

function isOfBlog(columns: Record<string, string>): string | null {
  if ('blog_id' in columns) return 'blog_id = $1';
  return 'post_id' in columns ? 'post_id IN (SELECT id FROM posts WHERE blog_id = $1)' : null;
}
