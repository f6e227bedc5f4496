import { createWriteStream } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { PassThrough, Readable, type Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { type BackupSummary, readBackup } from '#libs/installation';
import { withAdminApi } from '../client/with-admin-api.js';
import { Failure } from '../failure.js';
import { contentsOf } from './contents.js';

export async function backUp(
  file = `mailroll-${new Date().toISOString().slice(0, 19).replaceAll(':', '')}.tar`,
): Promise<void> {
  const summary = await (file === '-' ? download(process.stdout) : downloadTo(file));
  console.error(`Backed up ${contentsOf(summary)}${file === '-' ? '' : ` to ${file}`}.`);
  if (summary.missing.length > 0) {
    throw new Failure(
      `Storage lacks ${summary.missing.length} blobs that rows name. The archive's summary.json lists them.`,
    );
  }
}

/** An earlier backup of that name is replaced only by a whole one. */
async function downloadTo(file: string): Promise<BackupSummary> {
  const unfinished = `${file}.part`;
  const destination = createWriteStream(unfinished, { mode: 0o600, flush: true });
  try {
    await new Promise((resolve, reject) => destination.once('open', resolve).once('error', reject));
    const summary = await download(destination);
    await rename(unfinished, file);
    return summary;
  } finally {
    await rm(unfinished, { force: true });
  }
}

/** Reads the archive as it passes, which shows that it is whole. */
function download(destination: Writable): Promise<BackupSummary> {
  return withAdminApi('backup', async (api) => {
    const archive = Readable.from((await api.request('/backup', { method: 'POST' })).body ?? [], { objectMode: false });
    const copy = archive.pipe(new PassThrough());
    const [summary] = await Promise.all([readBackup(copy), pipeline(archive, destination)]);
    return summary;
  });
}
