import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import {
  ConflictError,
  Database,
  findPage,
  isUniqueViolation,
  newId,
  type Page,
  type PageRequest,
} from '#libs/database';
import { LOCAL_SENDER } from '../people/addresses.js';
import { Blog, FIRST_BLOG_SLUG, READERS_ONLY_HASH } from './blog.js';

export type BlogChanges = Partial<Omit<Blog, 'id' | 'createdAt' | 'slug' | 'inboxSecret' | 'suspendedAt' | 'deleteAt'>>;

export interface BlogVersion extends Pick<Blog, 'id'> {
  edition: string;
}

const OR_EVERYTHING = 'or delete it with all that it holds, by --everything or ?everything=true.';

const REMOVAL_BLOCKERS = [
  [
    "mails WHERE state NOT IN ('done', 'refused') AND",
    `has mails that are waiting or parked. Have them read, ${OR_EVERYTHING}`,
  ],
  ['posts WHERE', `still has posts. Delete them first, ${OR_EVERYTHING}`],
  [
    'deliveries WHERE may_be_there AND',
    'has posts that its targets have yet to remove. Wait, or remove those targets.',
  ],
  [`site_syncs WHERE state <> 'done' AND`, 'has a site that is not up to date. Wait, or remove that target.'],
];

@Injectable()
export class BlogRepository {
  constructor(private readonly database: Database) {}

  async create(fields: Pick<Blog, 'slug' | 'title'> & BlogChanges): Promise<Blog> {
    const id = newId();
    try {
      await this.database
        .table(Blog)
        .insert({ timeZone: 'UTC', ...asStored(fields), id, inboxSecret: newInboxSecret() });
    } catch (error) {
      throw asConflict(error, fields);
    }
    return this.get(id);
  }

  /** A new installation belongs to whoever sits at this machine, until they name an address. */
  async ensureFirst(): Promise<Blog> {
    const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
    const fields = { slug: FIRST_BLOG_SLUG, title: 'Mailroll', timeZone, ownerAddress: LOCAL_SENDER };
    return (await this.bySlug(FIRST_BLOG_SLUG)) ?? this.create(fields);
  }

  get(id: string): Promise<Blog> {
    return this.database.statements(Blog).get(id);
  }

  /** The blog that has this slug, or had it before it was renamed. */
  async bySlug(slug: string): Promise<Blog | null> {
    if (!/^[\w-]+$/.test(slug)) return null;
    const blog = await this.database.statements(Blog).find('slug', slug);
    if (blog) return blog;
    const former = await this.database.row<{ id: string }>('SELECT blog_id AS id FROM former_slugs WHERE slug = $1', [
      slug,
    ]);
    return former && this.database.table(Blog).findOneBy(former);
  }

  /** The blog that has this domain, or else the one that has or had this slug. Its edition changes whenever a page of it might. */
  async findVersion(domain: string, slug: string): Promise<BlogVersion | null> {
    const sql = 'SELECT blog_version($1, $2) AS version';
    return (await this.database.row<{ version: BlogVersion | null }>(sql, [domain, slug]))?.version ?? null;
  }

  /** Has every page rendered anew, after a change to the installation's settings. */
  async renewEditions(): Promise<void> {
    await this.database.rows('UPDATE blogs SET edition = DEFAULT');
  }

  byInboxSecret(inboxSecret: string): Promise<Blog | null> {
    return this.database.table(Blog).findOneBy({ inboxSecret });
  }

  /** Whether any blog's notices come from this address. */
  anySendsFrom(address: string): Promise<boolean> {
    return this.database.table(Blog).existsBy({ mailFrom: address.toLowerCase() });
  }

  /** The blog, while there is only one. */
  async findOnly(): Promise<Blog | null> {
    const [first, second] = await this.database.table(Blog).find({ take: 2 });
    return second ? null : (first ?? null);
  }

  /** Their slugs. Whoever sits at this machine will do as an owner only until Mailroll sends mail. */
  async withoutOwner(sendsMail: boolean): Promise<string[]> {
    const sql = `SELECT slug FROM blogs
      WHERE delete_at IS NULL AND (owner_address IS NULL OR owner_address = $1 AND $2) ORDER BY slug`;
    return (await this.database.rows<Pick<Blog, 'slug'>>(sql, [LOCAL_SENDER, sendsMail])).map(({ slug }) => slug);
  }

  list(page: PageRequest): Promise<Page<Blog>> {
    return findPage(this.database.table(Blog), {}, page);
  }

  async update(id: string, changes: BlogChanges): Promise<Blog> {
    try {
      if (Object.keys(changes).length > 0) await this.database.table(Blog).update({ id }, asStored(changes));
    } catch (error) {
      throw asConflict(error, changes);
    }
    return this.get(id);
  }

  /** The database keeps the slug that it had for it. */
  async rename(id: string, slug: string): Promise<void> {
    try {
      await this.database.table(Blog).update({ id }, { slug });
    } catch (error) {
      throw asConflict(error, { slug });
    }
  }

  /** With its people, mailboxes, targets and tokens. Posts must go first, so that their targets hear of it. */
  remove({ id, slug }: Blog): Promise<void> {
    return this.database.transaction(async () => {
      if (slug === FIRST_BLOG_SLUG) throw new ConflictError('The first blog cannot be removed.');
      // A mail that arrives now waits for this lock, and is then not taken.
      await this.database.rows('SELECT FROM blogs WHERE id = $1 FOR UPDATE', [id]);
      for (const [rows, refusal] of REMOVAL_BLOCKERS) {
        const found = await this.database.row(`SELECT 1 FROM ${rows} blog_id = $1 LIMIT 1`, [id]);
        if (found) throw new ConflictError(`The blog “${slug}” ${refusal}`);
      }
      await this.database.table(Blog).delete({ id });
    });
  }

  async rotateInboxSecret(id: string): Promise<Blog> {
    await this.database.table(Blog).update({ id }, { inboxSecret: newInboxSecret() });
    return this.get(id);
  }
}

function asStored<Changes extends BlogChanges>(changes: Changes): Changes {
  if (changes.visibility !== 'readers') return changes;
  return { ...changes, visibility: 'password', passwordHash: READERS_ONLY_HASH };
}

function asConflict(error: unknown, { slug, domain }: Partial<Blog>): unknown {
  if (!isUniqueViolation(error)) return error;
  const { constraint } = error as { constraint?: string };
  if (constraint === 'former_slugs_pkey') {
    return new ConflictError(
      `“${slug}” was another blog’s slug, and its links still lead there. To break them: \`mailroll blogs release ${slug}\`.`,
    );
  }
  const ofDomain = constraint === 'blogs_domain_key';
  const taken = ofDomain ? `Another blog has the domain ${domain}.` : `There is already a blog “${slug}”.`;
  return new ConflictError(`${taken} A deleted blog keeps it until its time to undo is over.`);
}

/** In lower case, which survives every mail client. */
function newInboxSecret(): string {
  return `post-${randomBytes(16).toString('hex')}`;
}
