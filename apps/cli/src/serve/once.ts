import { setTimeout as sleep } from 'node:timers/promises';
import { adminAddressOf, isHeldByUp, loadRuntime, PRIVATE_LISTENERS, lockDataFolder } from '#libs/runtime';
import { SERVICE_NAMES } from '#libs/services';
import { type Settings, withGeneratedSecrets } from '#libs/settings';
import { AdminClient } from '../client/admin-client.js';
import { allItems } from '../client/lists.js';
import { withAdminApi } from '../client/with-admin-api.js';
import { CommandError } from '../command-error.js';
import { loadService } from '../services.js';
import { loadServiceSettings } from './service-settings.js';
import { waitForStopSignal } from './signals.js';

interface MailboxView {
  url: string;
  state: string;
  fetchPending: boolean;
  lastError: string | null;
  lastErrorAt: string | null;
  lastSuccessAt: string | null;
}

/** A mailbox that takes longer is continued in the next run. */
const FETCH_TIMEOUT_MS = 10 * 60_000;
const POLL_MS = 200;

/** For cron, which mails whatever is printed: a run that goes well prints nothing but at a terminal. */
export async function upOnce(): Promise<void> {
  const settings = loadServiceSettings('once', 'up');
  const lock = settings.adminUrl ? null : await lockDataFolder(settings.dataDir, 'up --once').catch(nullIfUpRuns);
  const problems = lock
    ? await inThisProcess(settings).finally(() => lock.release())
    : await withAdminApi('up --once', (api) => fetchAll(api, () => false));
  if (problems.length > 0) throw new CommandError(problems.join('\n'));
  if (!process.stdout.isTTY) return;
  console.log(lock ? 'Fetched, and finished the work that was due.' : 'The running Mailroll has fetched its mail.');
}

function nullIfUpRuns(error: unknown): null {
  if (isHeldByUp(error)) return null;
  throw error;
}

async function inThisProcess(given: Settings): Promise<string[]> {
  const Runtime = await loadRuntime();
  const { anyWorkDue } = await import('./work-due.js');
  const settings = { ...(await withGeneratedSecrets(given)), ...PRIVATE_LISTENERS };
  const runtime = await Runtime.open(settings);
  let stopping = false;
  void waitForStopSignal().then(() => (stopping = true));
  try {
    await runtime.migrateAndApplySettings();
    const api = new AdminClient(adminAddressOf(await runtime.start(await loadService('admin-api')), settings));
    for (const name of SERVICE_NAMES) if (name !== 'admin-api') await runtime.start(await loadService(name));
    const problems = await fetchAll(api, () => stopping);
    do await sleep(POLL_MS);
    while (!stopping && (await anyWorkDue(runtime.database)));
    return problems;
  } finally {
    await runtime.close();
  }
}

/** Resolves to a line for each mailbox that could not be fetched. */
async function fetchAll(api: AdminClient, stopping: () => boolean): Promise<string[]> {
  await api.call('POST', '/mailboxes/fetch');
  for (const deadline = Date.now() + FETCH_TIMEOUT_MS; !stopping(); await sleep(POLL_MS)) {
    const mailboxes = await allItems<MailboxView>(api, '/mailboxes');
    if (Date.now() > deadline || !mailboxes.some(({ fetchPending }) => fetchPending))
      return mailboxes.flatMap(problemOf);
  }
  return [];
}

function problemOf({ url, state, fetchPending, lastError, lastErrorAt, lastSuccessAt }: MailboxView): string[] {
  if (fetchPending) return [`${url}: Not finished after ten minutes.`];
  // `lastError` is kept after a later success, so compare the times.
  return state !== 'paused' && (lastErrorAt ?? '') > (lastSuccessAt ?? '') ? [`${url}: ${lastError}`] : [];
}
