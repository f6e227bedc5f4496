import { FileRefusedError, MANIFEST_FILE, type SitePlace, TargetRefusedError } from '#libs/targets';
import { forEachAtOnce } from './for-each-at-once.js';
import { type FileVersions, FIXED_VERSION, readManifest, UNKNOWN_VERSION, writeManifest } from './manifest.js';
import { SiteAnswerError } from './site-reader.js';
import type { SiteSource } from './site-source.js';
import { planSync } from './sync-plan.js';

export interface SyncRequest {
  blogId: string;
  /** Null takes the site down. */
  source: SiteSource | null;
  rewrite: boolean;
  /** The place may show something that is no longer published. */
  showsWithdrawn: boolean;
  /** Rejects if what has been read of the blog may no longer leave. */
  assertStillWanted(): Promise<void>;
  /** Called once nothing withdrawn is left there, even if some files are lacking. */
  onCommitted(): Promise<void>;
}

/**
 * Makes a place hold the blog's files. It may be cut off anywhere and run again, because the manifest names each
 * file before it is written and until it is removed. A file that cannot be read or copied holds up no other, since
 * that one may have to lose something. The old copy of a page that cannot be read stays, with all that it may link
 * to, unless something was withdrawn: it might show that.
 */
export async function syncSite(place: SitePlace, request: SyncRequest): Promise<{ written: number; removed: number }> {
  const { blogId, source, showsWithdrawn, assertStillWanted } = request;
  const own: FileVersions = place.manifest === null ? new Map() : readManifest(blogId, place.manifest);
  const failures: Error[] = [];
  const noteUnread = (path: string, error: Error): void => {
    failures.push(new Error(`The site’s ${path} could not be made. ${error.message}`));
  };
  const wanted: FileVersions = (await source?.list(noteUnread)) ?? new Map();
  const keepsUnlisted = failures.length > 0 && !showsWithdrawn;
  const plan = planSync({ present: place.paths, own }, wanted, request.rewrite);
  const { write, blocked } = plan;
  const remove = keepsUnlisted ? [] : plan.remove;
  if (place.manifest === null && blocked.length > 0) throw inTheWay(blocked);
  if (blocked.length > 0) failures.push(inTheWay(blocked));

  const saveManifest = (): Promise<void> =>
    place.write(MANIFEST_FILE, {
      body: writeManifest(blogId, own),
      headers: { 'content-type': 'application/json', 'cache-control': 'no-store' },
    });

  const isFixed = (path: string): boolean => wanted.get(path) === FIXED_VERSION;

  async function copy(path: string): Promise<void> {
    const file = await source?.read(path).catch((error: unknown) => {
      if (!(error instanceof SiteAnswerError)) throw error;
      noteUnread(path, error);
    });
    if (!file) return showsWithdrawn && !isFixed(path) && place.paths.has(path) ? place.remove(path) : undefined;
    try {
      await assertStillWanted();
      await place.write(path, file);
      own.set(path, file.version);
    } catch (error) {
      if (!(error instanceof FileRefusedError)) throw error;
      failures.push(new TargetRefusedError(`The site lacks ${path}. ${error.message}`));
    } finally {
      if (typeof file.body !== 'string') file.body.stream.destroy();
    }
  }

  if (remove.length + write.length > 0) {
    await assertStillWanted();
    // First, so that what was unpublished waits for no upload.
    await forEachAtOnce(remove, place.concurrency, (path) => place.remove(path));
    for (const path of own.keys()) if (!(wanted.has(path) || keepsUnlisted) || blocked.includes(path)) own.delete(path);
    for (const path of write) own.set(path, isFixed(path) ? FIXED_VERSION : UNKNOWN_VERSION);
    await saveManifest();
    // No page names a photo that is not there yet.
    await forEachAtOnce(write.filter(isFixed), place.concurrency, copy);
    await forEachAtOnce(
      write.filter((path) => !isFixed(path)),
      place.concurrency,
      copy,
    );
    await assertStillWanted();
    if (write.length > 0) await saveManifest();
    await place.commit();
  }
  await request.onCommitted();
  if (failures[0]) throw failures[0];
  return { written: write.length, removed: remove.length };
}

function inTheWay(paths: string[]): Error {
  const advice = 'Move them away, or give the site a folder of its own.';
  return new TargetRefusedError(`Files that Mailroll did not write are in the way of ${someOf(paths)}. ${advice}`);
}

function someOf(paths: string[]): string {
  return paths.slice(0, 3).join(', ') + (paths.length > 3 ? ` and ${paths.length - 3} more` : '');
}
