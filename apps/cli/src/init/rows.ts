import { existsSync } from 'node:fs';
import { BlogRepository, BlogsModule, FIRST_BLOG_SLUG, hasReachableOwner, LOCAL_SENDER } from '#libs/blogs';
import { migrate } from '#libs/database';
import { mailboxPlace } from '#libs/mailboxes';
import { findSavedByInit, FolderLock, withRuntime, lockDataFolder } from '#libs/runtime';
import { addressesIn, parseMailboxUrl, savedSettings, type Settings, withGeneratedSecrets } from '#libs/settings';
import { type AdminClient, blogPath } from '../client/admin-client.js';
import { readList } from '../client/lists.js';
import { withAdminApi } from '../client/with-admin-api.js';
import { allowedAddresses, allowSender } from '../intake/blog-senders.js';
import type { PostingSetup } from './posting.js';

interface Mailbox {
  id: string;
  url: string;
  address: string | null;
  postingAddress: string | null;
  fromSettings: boolean;
}

/** What the first blog has before `init` changes anything. */
export interface ExistingRows {
  senders: string[];
  owner?: string | null;
  /** Oldest first. */
  mailboxes: Mailbox[];
  /** The mailbox that an earlier `init` made, found by the account that it saved for sending notices. */
  previous?: Mailbox | undefined;
}

export interface NewRows extends PostingSetup {
  address: string;
  mailboxUrl: string;
  owner: string | undefined;
}

export async function readRows(settings: Settings): Promise<ExistingRows> {
  // Reading the rows would create an installation, and an `init` that fails must leave nothing behind.
  if (!settings.adminUrl && !settings.databaseUrl && !existsSync(settings.dataDir))
    return { senders: [], mailboxes: [] };
  await preparePostgres(settings);
  return withAdminApi('init', async (api) => {
    const senders = (await allowedAddresses(api, FIRST_BLOG_SLUG)).filter((address) => address !== LOCAL_SENDER);
    const mailboxes = (
      await readList<Mailbox>(api, '/mailboxes', { blog: FIRST_BLOG_SLUG }, Infinity)
    ).items.toReversed();
    const [sendsAs] = addressesIn(savedSettings(settings.dataDir).MAILROLL_MAIL_FROM?.toLowerCase() ?? '');
    const previous = mailboxes.find(({ address, fromSettings }) => address === sendsAs && !fromSettings);
    const blog = await api.call<{ ownerAddress: string | null }>('GET', blogPath(FIRST_BLOG_SLUG));
    return { senders, mailboxes, previous, owner: hasReachableOwner(blog) ? blog.ownerAddress : null };
  });
}

/** Resolves to false if `MAILROLL_MAILBOX_URL` defines this mailbox, which is then left as it is. */
export function saveRows(existing: ExistingRows, rows: NewRows): Promise<boolean> {
  return withAdminApi('init', async (api) => {
    const saved = await saveMailbox(api, existing, rows);
    for (const sender of rows.senders) await allowSender(api, FIRST_BLOG_SLUG, sender);
    if (rows.owner) await api.call('PATCH', blogPath(FIRST_BLOG_SLUG), { ownerAddress: rows.owner });
    return saved;
  });
}

/** A mailbox of the same account is changed and not made anew, so that it keeps its place and its options. */
async function saveMailbox(
  api: AdminClient,
  { mailboxes, previous }: ExistingRows,
  { address, mailboxUrl: url, postingAddress }: NewRows,
): Promise<boolean> {
  const here = mailboxes.filter(
    (mailbox) => mailboxPlace(parseMailboxUrl(mailbox.url)) === mailboxPlace(parseMailboxUrl(url)),
  );
  const same =
    here.find((mailbox) => mailbox.postingAddress === postingAddress) ??
    here[0] ??
    (previous?.address === address ? previous : undefined);
  if (same?.fromSettings) return false;
  if (same) await api.call('PATCH', `/mailboxes/${same.id}`, { url, address, postingAddress });
  else await api.call('POST', `${blogPath(FIRST_BLOG_SLUG)}/mailboxes`, { url, address, postingAddress });
  if (previous && previous.address !== address && previous !== same) {
    await api.call('DELETE', `/mailboxes/${previous.id}`);
  }
  return true;
}

/** Other commands expect Postgres to be set up. `init` may come before the first `up`, or the first since an upgrade. */
async function preparePostgres(given: Settings): Promise<void> {
  if (!given.databaseUrl || given.adminUrl || (await FolderLock.holderOf(given.dataDir))?.command === 'up') return;
  // The mailbox's password is sealed with the secret that `up` will use.
  const lock = await lockDataFolder(given.dataDir, 'init');
  const settings = await withGeneratedSecrets(given).finally(() => lock.release());
  await withRuntime('init', settings, async (runtime) => {
    if (findSavedByInit(settings.dataDir)) return runtime.migrateAndApplySettings();
    // A shared database follows its deployment's settings, and this shell may have others.
    const blogs = (await runtime.context(BlogsModule)).get(BlogRepository);
    await migrate(runtime.database, async () => void (await blogs.ensureFirst()));
  });
}
