import { createReadStream, utimesSync } from 'node:fs';
import { PassThrough, Readable } from 'node:stream';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { openDatabase } from '#libs/database';
import { checkSettings } from '#libs/settings';
import { openStorage } from '#libs/storage';
import { tempFolder } from '#test/folders';
import { needs } from '#test/needs';
import { freshDatabase } from '#test/postgres';
import { openSubjects } from '#test/subjects';
import { listDataTables } from './backup/data-tables.js';
import {
  BackupWriter,
  HousekeepingService,
  InstallationModule,
  MARKER_KEY,
  readBackup,
  restoreBackup,
} from './index.js';
import { BLOB_COLUMNS, REFERENCED_KEYS } from './referenced-blobs.js';

/** Every column of text or JSON that holds no blob's key. One that does belongs in its subject's `blobs.ts`. */
const WITHOUT_BLOBS = {
  address_requests: 'address',
  audit_entries: 'who how subject action details',
  blogs: `slug title time_zone inbox_secret description language accent_colour custom_css domain visibility
    password_hash mail_from owner_address moderation look copyright`,
  closings: 'sender content fingerprints',
  comments: 'author writer_hash name kind text state audience',
  console_sessions: 'hash',
  decisions: 'action who role how reason',
  deferred_mails: 'fingerprint cause ref via sender subject message_id address_on_record',
  delayed_mails: 'ref',
  deliveries: 'state source last_error post_slug memory remote_id remote_url remarks',
  devices: 'name notice_address secret_hash',
  fetchers: 'name pinned_to',
  former_mailboxes: 'place protocol posting_address cursor listed_refs delayed_refs',
  former_slugs: 'slug',
  handovers: 'address',
  idempotent_calls: 'hash fingerprint sealed_reply',
  import_sources: 'source',
  introduced_addresses: 'hash',
  joined_mails: 'series authentication imported_as',
  listed_mails: 'ref',
  listing_tags: 'slug name address',
  listings: 'terms',
  mailboxes: `name protocol host tls username auth oauth_provider folder place address posting_address after_storing
    move_to credential cursor health last_error`,
  mails: 'state source last_error via kind sender address_on_record subject message_id hash erased_as',
  moderators: 'address compared name language',
  notice_tokens: 'hash notice_text',
  notices: 'state source last_error kind recipient details once_key limited_as subject outcome response bounce',
  oauth_grants: 'hash refresh_token access_token',
  old_addresses: 'path tag',
  owed_mails: 'ref',
  // Its pieces are blobs for some hours only, and are in no backup.
  partial_uploads: 'name type fingerprint pieces',
  person_languages: 'hash language',
  photos: 'state source last_error kind name type remarks refused_with words',
  posts: 'author state title slug authentication when_ready blocked_by announce discarded_times imported_as',
  publications: 'state source last_error',
  reader_sessions: 'hash',
  revisions: 'title slug excerpt tags categories blocks trimmed remarks',
  sender_addresses: 'compared address',
  senders: 'name language',
  sessions: 'address token_name token_fingerprint hash user_agent',
  sign_ins: 'address token_name token_fingerprint link_hash browser_hash client_hash next_path used_by',
  signup_counts: 'name',
  site_syncs: 'state source last_error',
  subscribers: 'address name language state frequency unsubscribe_token admitted_under told_of_lock bounce',
  targets: 'kind place settings sealed_secrets last_error',
  tokens: 'name hash created_by',
  turned_away: 'ref head_hash sender subject message_id reason state',
  uploads: 'name type hash',
};

needs('postgres')('the declared blob columns', () => {
  let subjects, database, storage;
  beforeAll(async () => {
    const variables = { DATABASE_URL: await freshDatabase(), MAILROLL_DATA_DIR: tempFolder('data') };
    const settings = checkSettings('command', variables);
    const empty = await openDatabase(settings);
    const backup = createReadStream(new URL('../../../test/compatibility/0.1.0/backup.tar', import.meta.url));
    await restoreBackup(backup, empty, openStorage(settings)).finally(() => empty.close());
    subjects = await openSubjects([InstallationModule], variables);
    ({ database, storage } = subjects);
  });
  afterAll(() => subjects?.close());

  const storedKeys = async () =>
    (await Readable.from(storage.list()).toArray()).map(({ key }) => key).filter((key) => key !== MARKER_KEY);

  it('leave out no column that could hold a key, unless it is known to hold none', async () => {
    const candidates = (await listDataTables(database)).flatMap(({ name, columns }) =>
      Object.keys(columns)
        .filter((column) => /^(text|char|json)/.test(columns[column]))
        .map((column) => `${name}.${column}`),
    );
    const accountedFor = [
      ...BLOB_COLUMNS.map(({ table, column }) => `${table}.${column}`),
      ...Object.entries(WITHOUT_BLOBS).flatMap(([table, names]) =>
        names.split(/\s+/).map((name) => `${table}.${name}`),
      ),
    ];
    const advice = 'Declare a new column in its subject’s blobs.ts, or list it in WITHOUT_BLOBS';
    expect(candidates.toSorted(), advice).toEqual(accountedFor.toSorted());
  });

  it('name every blob of a backup that release 0.1.0 made', async () => {
    const [referenced, stored] = [await database.rows(REFERENCED_KEYS), await storedKeys()];
    expect(stored.length).toBeGreaterThan(0);
    expect(referenced.map(({ key }) => key).toSorted()).toEqual(stored.toSorted());
  });

  it('are not trusted under a later release’s schema: no blob is removed, and a backup takes all', async () => {
    const { key } = await storage.put(Buffer.from('named by a table that is still to come'));
    await storage.withFile(key, async (path) => utimesSync(path, 1, 1));
    await database.rows(`INSERT INTO migrations (timestamp, name) VALUES (1999999999999, 'Later1999999999999')`);
    const cleaning = await subjects.get(HousekeepingService).runIfDue(0);
    expect(cleaning).toMatchObject({ blobs: 0, skipped: expect.stringContaining('later Mailroll') });

    const archive = new PassThrough();
    const [summary] = await Promise.all([readBackup(archive), subjects.get(BackupWriter).writeTo(archive)]);
    expect(await storedKeys()).toContain(key);
    expect(summary).toMatchObject({ blobs: (await storedKeys()).length, missing: [] });
  });
});
