import type { Readable } from 'node:stream';
import { Injectable } from '@nestjs/common';
import { ZipFolder } from '#libs/export';
import { MissingBlobError, Storage } from '#libs/storage';
import { log, maskSecrets } from '#libs/telemetry';
import { maskInPieces, maskRawMail } from '#libs/tokens';
import { type Person, PERSON_TABLES, PersonRepository, type PersonTable } from './person.repository.js';

/** What is exported of each table. No secret, and nothing that is about someone else alone. */
const COLUMNS: Record<PersonTable, string> = {
  blogs: 'slug, title, owner_address, owner_since',
  senders: 'name, language, trusted',
  sender_addresses: 'address, confirmed',
  address_requests: 'address',
  devices: 'name, notice_address',
  moderators: 'address, name, language',
  handovers: 'address',
  subscribers: 'address, name, language, state, frequency, invited, confirmed_at, ended_at, bounce',
  posts: 'id, author, state, title, slug, dated_at, published_at',
  mails: 'id, via, kind, state, sender, subject, message_id',
  turned_away: 'sender, subject, message_id',
  deferred_mails: 'sender, subject, message_id',
  comments: 'post_id, name, kind, text, state, audience',
  notices: 'kind, recipient, subject, outcome, finished_at',
  decisions: 'post_id, action, role, how, CASE WHEN who ~* $5 THEN who END who, reason',
  audit_entries: 'how, subject, action, CASE WHEN who ~* $5 THEN who END who',
  tokens: 'name, read_only, last_used_at, expires_at, revoked_at',
  sessions: 'address, last_used_at, expires_at, user_agent',
  sign_ins: 'address, used_at',
};

const FILES_OF_POST = `
  SELECT DISTINCT ON (key) key, name FROM (
    SELECT part->>'key', part->>'name' FROM revisions, jsonb_array_elements(parts) part WHERE post_id = $6
    UNION SELECT key, name FROM uploads WHERE post_id = $6
    UNION SELECT original_key, name FROM photos WHERE post_id = $6) files (key, name)
  WHERE key IS NOT NULL ORDER BY key, name`;

/** All that is held about a person, as a ZIP archive with a folder for each blog. */
@Injectable()
export class PersonExporter {
  constructor(
    private readonly people: PersonRepository,
    private readonly storage: Storage,
  ) {}

  /** It is made as fast as it is read. A failure breaks the stream, so that no archive looks whole. */
  zip(address: string, found: Person[]): Readable {
    const folder = new ZipFolder();
    this.fill(folder, address, found).catch((error: Error) => {
      if (!folder.output.destroyed) log.error({ err: error }, 'The export of a person broke off');
      folder.output.destroy(error);
    });
    return folder.output;
  }

  private async fill(folder: ZipFolder, address: string, found: Person[]): Promise<void> {
    const missing: string[] = [];
    for (const person of found) {
      for (const table of PERSON_TABLES) {
        const rows = await this.people.select(person, table, `created_at, ${COLUMNS[table]}`);
        if (rows.length > 0) await folder.write(`${person.blog}/${table}.json`, asJson(rows));
      }
      await this.writeRevisions(folder, person);
      for await (const { path, key, isMail } of this.filesOf(person)) {
        const bytes = await this.storage.read(key).catch((error: unknown) => {
          if (!(error instanceof MissingBlobError)) throw error;
        });
        if (bytes) await folder.write(path, isMail ? maskInPieces(bytes, maskRawMail) : bytes);
        else missing.push(path);
      }
    }
    const blogs = found.map(({ blog, addresses }) => ({ blog, addresses }));
    await folder.write('person.json', asJson({ address, exportedAt: new Date(), blogs, missing }));
    folder.end();
  }

  private async *filesOf(person: Person): AsyncGenerator<{ path: string; key: string; isMail?: boolean }> {
    const mails = await this.people.select<{ id: string; rawKey: string | null }>(person, 'mails', 'id, raw_key');
    for (const { id, rawKey } of mails) {
      if (rawKey) yield { path: `${person.blog}/mails/${id}.eml`, key: rawKey, isMail: true };
    }
    for (const { id } of await this.people.select<{ id: string }>(person, 'posts', 'id')) {
      const files = await this.people.rows<{ key: string; name: string | null }>(person, FILES_OF_POST, [id]);
      for (const [index, { key, name }] of files.entries()) {
        yield { path: `${person.blog}/posts/${id}/${index + 1}-${safeName(name)}`, key };
      }
    }
  }

  private async writeRevisions(folder: ZipFolder, person: Person): Promise<void> {
    const sql = `SELECT created_at, title, excerpt, tags, categories, dated_at, blocks, trimmed
      FROM revisions WHERE post_id = $6 ORDER BY id`;
    for (const { id } of await this.people.select<{ id: string }>(person, 'posts', 'id')) {
      await folder.write(
        `${person.blog}/posts/${id}/revisions.json`,
        asJson(await this.people.rows(person, sql, [id])),
      );
    }
  }
}

function asJson(data: unknown): Buffer[] {
  return [Buffer.from(`${maskSecrets(JSON.stringify(data, null, 2))}\n`)];
}

/** Its end is kept, which has the extension. */
function safeName(name: string | null): string {
  return Array.from((name ?? 'file').replace(/[^\p{L}\p{M}\p{N}.-]+/gu, '_'))
    .slice(-50)
    .join('');
}
