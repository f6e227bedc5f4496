import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { PGlite } from '@electric-sql/pglite';
import stubbornFs from 'stubborn-fs';
import { builtUrl } from '#libs/processes';
import { type Crash, flush, FlushingFileSystem } from './flushing-file-system.js';

/** That of the pinned PGlite. A release that changes it must carry existing folders over. */
const POSTGRES_MAJOR = '19';

/**
 * Postgres fills its buffers and never gives them back, and the system caches the files anyway. Its other tables are
 * sized by the number of connections, and here there is one, which gets room for all the locks of a restore.
 */
const LITTLE_MEMORY = [
  'shared_buffers=4MB',
  'max_connections=1',
  'max_wal_senders=0',
  'autovacuum_worker_slots=1',
  'max_locks_per_transaction=1024',
];

export async function openFolder(folder: string, crash: Crash): Promise<PGlite> {
  if (!existsSync(folder)) await createFolder(folder);
  const major = readFileSync(join(folder, 'PG_VERSION'), 'utf8').trim();
  if (major !== POSTGRES_MAJOR) {
    throw new Error(
      `${folder} was made by Postgres ${major}, and this Mailroll embeds Postgres ${POSTGRES_MAJOR}. ` +
        'It is untouched: open it with the version of Mailroll that made it.',
    );
  }
  const flushing = PGlite.defaultStartParams.filter((parameter) => parameter !== '-F');
  const settings = ['wal_sync_method=fsync', 'max_wal_size=64MB', ...LITTLE_MEMORY];
  return PGlite.create({
    fs: new FlushingFileSystem(folder, crash),
    startParams: [...flushing, ...settings.flatMap((setting) => ['-c', setting])],
  });
}

/**
 * A folder that was half made when the process died would never open, so it gets its name only once it is whole.
 * Each try has a folder of its own, since the child of a killed process may still be writing to the last.
 */
async function createFolder(folder: string): Promise<void> {
  const [parent, prefix] = [dirname(folder), `${basename(folder)}.unfinished-`];
  mkdirSync(parent, { recursive: true, mode: 0o700 });
  for (const name of readdirSync(parent).filter((one) => one.startsWith(prefix))) {
    await rm(join(parent, name), { recursive: true, force: true }).catch(() => {});
  }
  const unfinished = mkdtempSync(join(parent, prefix));
  const program = fileURLToPath(new URL('initdb-main.js', builtUrl(import.meta.url)));
  await promisify(execFile)(process.execPath, ['--liftoff-only', program, unfinished], { windowsHide: true }).catch(
    ({ stderr, signal }: { stderr: string; signal: string | null }) => {
      throw new Error(`Could not make a database in ${folder}: ${signal ?? stderr.trim().slice(-500)}`);
    },
  );
  for (const name of ['', ...readdirSync(unfinished, { recursive: true, encoding: 'utf8' })]) {
    flush(join(unfinished, name));
  }
  // Windows refuses while a virus scanner has one of the new files open.
  await stubbornFs.retry.rename({ timeout: 30_000 })(unfinished, folder);
  flush(dirname(folder));
}
