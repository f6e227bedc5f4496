import { Database } from '#libs/database';
import { Settings } from '#libs/settings';
import { Storage } from '#libs/storage';
import type { Finding, Providers } from '#libs/telemetry';
import { checkDatabase } from './checks/database.js';
import { checkMailboxes } from './checks/mailboxes.js';
import { checkPrograms } from './checks/programs.js';
import { checkRedis } from './checks/redis.js';
import { checkSmtp } from './checks/smtp.js';
import { checkStorage } from './checks/storage.js';
import { checkTargets } from './checks/targets.js';
import { checkWork } from './checks/work.js';
import { problem, warning } from './finding.js';

/** Every check, from this process and with its settings. `stopped` says that no service is known to be running. */
export async function examine(get: Providers, stopped = false): Promise<Finding[]> {
  const [settings, database, storage] = [get(Settings), get(Database), get(Storage)];
  const ofDatabase = await checkDatabase(database, settings);
  if (ofDatabase.some(({ verdict }) => verdict !== 'ok')) return examineWithout(ofDatabase, settings, storage);
  const orProblem = (subject: string, findings: Promise<Finding[]>): Promise<Finding[]> =>
    findings.catch((error: Error) => [{ subject, ...problem(`They cannot be listed: ${error.message}`, null) }]);
  const findings = await Promise.all([
    checkRedis(settings),
    checkStorage(storage, settings, database),
    checkSmtp(settings, get),
    orProblem('Mailbox', checkMailboxes(get, stopped)),
    orProblem('Target', checkTargets(get, storage, settings)),
    checkWork(database, stopped),
    checkPrograms(),
  ]);
  return [...ofDatabase, ...findings.flat()];
}

/** What can still be checked when the database cannot be used. */
export async function examineWithout(ofDatabase: Finding[], settings: Settings, storage: Storage): Promise<Finding[]> {
  const skipped = warning('Mailboxes, targets and work, since they are in the database.', null);
  const findings = await Promise.all([
    checkRedis(settings),
    checkStorage(storage, settings, null),
    checkSmtp(settings, null),
    checkPrograms(),
  ]);
  return [...ofDatabase, ...findings.flat(), { subject: 'Not checked', ...skipped }];
}
