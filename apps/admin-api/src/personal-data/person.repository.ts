import { Injectable } from '@nestjs/common';
import { canonicalAddress, canonicalAddressSql, isSharedAddress } from '#libs/blogs';
import { writerHashOf } from '#libs/comments';
import { Database } from '#libs/database';
import { mentionPattern } from './mentions.js';
import type { Holdings } from './person.schemas.js';

export interface PersonQuery {
  address: string;
  /** Without it, each blog that knows the address. */
  blogId?: string;
  /** The other addresses of their entry among the senders are theirs too. Nothing stored says so: a family may share one. */
  wholeSender?: boolean;
}

interface SenderEntry {
  id: string;
  fromSettings: boolean;
  /** Its author added the address that was asked about, so no setting holds that one. */
  confirmed: boolean;
  /** As they are compared, with its whole domains. */
  addresses: string[];
  /** Of its mails, which may have come from addresses that it no longer has. */
  writers: string[];
}

/** Someone as one blog knows them. Another blog may join other addresses to theirs, which counts only there. */
export interface Person {
  blogId: string;
  blog: string;
  /** As they are compared. The first is the one that was asked about. */
  addresses: string[];
  /** The rest of their entry among the senders, with its whole domains. These are not taken to be theirs. */
  otherAddresses: string[];
  /** As comments know their writers, by the exact spelling. */
  spellings: string[];
  /** Their entry among the senders, unless it has `otherAddresses`. */
  senderId: string | null;
  fromSettings: boolean;
}

/** Gives each of the parameters of `valuesOf` a type, so that a statement need not use them all. */
const WITH_PERSON = `WITH person AS (
  SELECT $1::uuid blog_id, $2::text[] addresses, $3::uuid sender_id, $4::text[] writer_hashes, $5::text pattern)`;

function valuesOf({ blogId, addresses, spellings, senderId }: Person): unknown[] {
  const writerHashes = spellings.map((spelling) => writerHashOf(blogId, spelling));
  return [blogId, addresses, senderId, writerHashes, mentionPattern(addresses)];
}

const isTheirs = (column: string): string => `${canonicalAddressSql(column)} = ANY($2)`;
/** The pattern is slow in Postgres, so a looser test that is quick comes first. */
export const mentionsThem = (text: string): string =>
  String.raw`CASE WHEN lower(${text}) LIKE ANY(array(SELECT '%' || replace(replace(unnest($2), '\', '_'), '@', '%@') || '%'))
    THEN ${text} ~* $5 ELSE false END`;
const inBlog = (condition: string): string => `blog_id = $1 AND (${condition})`;
/** The notices of another sender's device may go to this person, which does not make its posts theirs. */
const OF_ANOTHERS_DEVICE = 'from_device AND sender_id IS NOT NULL AND sender_id IS DISTINCT FROM $3';
const MAILS = inBlog(
  `sender_id = $3 OR ${isTheirs('sender')} OR ${isTheirs('address_on_record')} AND NOT (${OF_ANOTHERS_DEVICE})`,
);
const POSTS = inBlog(`sender_id = $3 OR ${isTheirs('author')}
  AND NOT EXISTS (SELECT FROM mails WHERE id = posts.mail_id AND ${OF_ANOTHERS_DEVICE})`);
const SESSIONS = `coalesce(blog_id, $1) = $1 AND ${isTheirs('address')}`;
/** An owner can join anyone's address to a sender, which must not hand out that address's sessions in other blogs. */
const SESSIONS_TO_SHOW = `${SESSIONS} AND (blog_id = $1 OR ${canonicalAddressSql('address')} = ($2)[1])`;

/** Which rows of each table are a person's, for `PersonRepository.rows`. */
export const ROWS_OF_PERSON = {
  blogs: `id = $1 AND ${isTheirs('owner_address')}`,
  senders: 'id = $3',
  sender_addresses: inBlog('compared = ANY($2)'),
  address_requests: `sender_id = $3 OR ${isTheirs('address')} AND sender_id IN (SELECT id FROM senders WHERE blog_id = $1)`,
  devices: 'sender_id = $3',
  moderators: inBlog('compared = ANY($2)'),
  handovers: inBlog(isTheirs('address')),
  subscribers: inBlog(isTheirs('address')),
  posts: POSTS,
  mails: MAILS,
  turned_away: inBlog(isTheirs('sender')),
  deferred_mails: inBlog(`${isTheirs('sender')} OR ${isTheirs('address_on_record')}`),
  comments: inBlog(`writer_hash = ANY($4) OR ${isTheirs('author')}`),
  notices: inBlog(isTheirs('recipient')),
  decisions: inBlog(mentionsThem(`concat_ws(' ', who, reason)`)),
  audit_entries: inBlog(mentionsThem(`concat_ws(' ', who, details)`)),
  tokens: inBlog(mentionsThem('name')),
  sessions: SESSIONS,
  sign_ins: SESSIONS,
};

export type PersonTable = keyof typeof ROWS_OF_PERSON;
export const PERSON_TABLES = Object.keys(ROWS_OF_PERSON) as PersonTable[];

/** The columns by which a blog can know an address. */
const ADDRESS_COLUMNS = {
  sender_addresses: ['address'],
  devices: ['notice_address'],
  moderators: ['address'],
  handovers: ['address'],
  subscribers: ['address'],
  posts: ['author'],
  mails: ['sender', 'address_on_record'],
  turned_away: ['sender'],
  deferred_mails: ['sender'],
  comments: ['author'],
  notices: ['recipient'],
  mailboxes: ['username', 'address'],
};

/** `$1` is a canonical address, `$2` the pattern and `$3` the spelling that was given. */
const BLOGS_THAT_KNOW = [
  ...Object.entries(ADDRESS_COLUMNS).flatMap(([table, columns]) =>
    columns.map(
      (column) => `SELECT blog_id FROM ${table} WHERE ${mayHold(column)} AND ${canonicalAddressSql(column)} = $1`,
    ),
  ),
  `SELECT id FROM blogs WHERE concat_ws(' ', owner_address, mail_from) ~* $2`,
  `SELECT blog_id FROM tokens WHERE name ~* $2`,
  `SELECT blog_id FROM decisions WHERE ${mayHold('who')} AND who ~* $2`,
  `SELECT blog_id FROM audit_entries WHERE ${mayHold('who || details::text')} AND who || ' ' || details::text ~* $2`,
  // `writerHashOf`, since a reader who was removed has left no address.
  `SELECT blog_id FROM comments WHERE writer_hash IN (
     SELECT encode(sha256(convert_to(id || ' ' || spelling, 'UTF8')), 'hex') FROM blogs, unnest(ARRAY[$1, $3]) spelling)`,
].join(' UNION ');

/** A quick test, which spares most rows a regular expression. */
function mayHold(column: string): string {
  return `strpos(lower(${column}), split_part(split_part($1, '@', 1), '+', 1)) > 0`;
}

@Injectable()
export class PersonRepository {
  constructor(private readonly database: Database) {}

  async find({ address, blogId, wholeSender = false }: PersonQuery): Promise<Person[]> {
    const [spelling, canonical] = [address.toLowerCase(), canonicalAddress(address)];
    const blogs = await this.database.rows<{ id: string; slug: string }>(
      `SELECT id, slug FROM blogs WHERE ${blogId ? 'id = $1' : `id IN (${BLOGS_THAT_KNOW})`} ORDER BY slug`,
      blogId ? [blogId] : [canonical, mentionPattern([canonical]), spelling],
    );
    const found: Person[] = [];
    for (const { id, slug } of blogs) found.push({ blog: slug, ...(await this.inBlog(id, spelling, wholeSender)) });
    return found;
  }

  /** Blogs that hold nothing of theirs are left out. */
  async holdingsOf(query: PersonQuery): Promise<Holdings> {
    const blogs: Holdings['blogs'] = [];
    for (const person of await this.find(query)) {
      const rows = await this.countRows(person);
      const { blog, addresses, otherAddresses } = person;
      if (Object.keys(rows).length > 0) blogs.push({ blog, addresses, otherAddresses, rows });
    }
    return { blogs };
  }

  /** Tables that have none of their rows are left out. */
  async countRows(person: Person): Promise<Record<string, number>> {
    const counts = PERSON_TABLES.map(
      (table) => `SELECT '${table}' AS name, count(*)::int FROM ${table} WHERE ${ROWS_OF_PERSON[table]}`,
    );
    return this.countsOf(person, counts);
  }

  /** Each query gives a `name` and a `count`. Those of 0 are left out. */
  async countsOf(person: Person, queries: string[]): Promise<Record<string, number>> {
    const rows = await this.rows<{ name: string; count: number }>(person, queries.join(' UNION ALL '));
    return Object.fromEntries(rows.filter(({ count }) => count > 0).map(({ name, count }) => [name, count]));
  }

  /** `columns` is SQL. */
  select<Row>(person: Person, table: PersonTable, columns: string): Promise<Row[]> {
    const theirs = table === 'sessions' || table === 'sign_ins' ? SESSIONS_TO_SHOW : ROWS_OF_PERSON[table];
    return this.rows(person, `SELECT ${columns} FROM ${table} WHERE ${theirs} ORDER BY created_at`);
  }

  /** `$1` is the blog, `$2` the addresses, `$3` the sender, `$4` the writer hashes and `$5` the `mentionPattern`. */
  rows<Row>(person: Person, sql: string, more: unknown[] = []): Promise<Row[]> {
    return this.database.rows<Row>(`${WITH_PERSON} ${sql}`, [...valuesOf(person), ...more]);
  }

  private async inBlog(blogId: string, spelling: string, wholeSender: boolean): Promise<Omit<Person, 'blog'>> {
    const own = canonicalAddress(spelling);
    const entry = await this.senderEntryOf(blogId, own);
    const isDomain = (one: string): boolean => one.startsWith('@');
    const ofEntry = entry ? [...entry.addresses, ...(entry.addresses.some(isDomain) ? [] : entry.writers)] : [];
    // An owner may have given them the address that the devices of other senders write from too.
    const others = [...new Set(ofEntry)].filter((one) => one !== own && !isSharedAddress(one));
    const addresses = [own, ...(wholeSender ? others.filter((one) => !isDomain(one)) : [])];
    const otherAddresses = others.filter((one) => !addresses.includes(one));
    const readers = await this.database.rows<{ address: string }>(
      `SELECT address FROM subscribers WHERE ${ROWS_OF_PERSON.subscribers}`,
      [blogId, addresses],
    );
    return {
      blogId,
      addresses,
      otherAddresses,
      spellings: [...new Set([spelling, ...addresses, ...readers.map(({ address }) => address)])],
      senderId: entry && otherAddresses.length === 0 ? entry.id : null,
      fromSettings: Boolean(entry?.fromSettings && (wholeSender || !entry.confirmed)),
    };
  }

  private senderEntryOf(blogId: string, canonical: string): Promise<SenderEntry | null> {
    return this.database.row(
      `SELECT senders.id, from_settings, confirmed,
         array(SELECT compared FROM sender_addresses WHERE sender_id = senders.id ORDER BY 1) addresses,
         array(SELECT DISTINCT ${canonicalAddressSql('address_on_record')} FROM mails
           WHERE blog_id = $1 AND sender_id = senders.id AND NOT from_device AND address_on_record IS NOT NULL ORDER BY 1) writers
       FROM senders JOIN sender_addresses ON sender_id = senders.id WHERE senders.blog_id = $1 AND compared = $2`,
      [blogId, canonical],
    );
  }
}
