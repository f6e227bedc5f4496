import { join } from 'node:path';
import type { Readable } from 'node:stream';
import type { Media } from '#libs/rendering';
import {
  type DeliveryAttempt,
  extensionFor,
  openTarget,
  type OutgoingFile,
  type OutgoingPost,
  splitFileName,
} from '#libs/targets';
import { counted } from '#libs/text';
import { type AdminClient, AdminApiError } from '../client/admin-client.js';
import { iterateItems } from '../client/lists.js';
import type { ExportResult } from './export.js';
import { fitFileName } from './long-names.js';
import { responseStream, saveFile } from './save.js';

interface ExportedPost extends Omit<OutgoingPost, 'date' | 'media' | 'renditionUrls' | 'files'> {
  date: string;
  media: Record<string, Media>;
  renditionUrls: Record<string, string>;
  files: Record<string, OutgoingFile>;
  originals: { key: string; name: string | null; type: string }[];
}

/** Writes the same files as a Markdown target. Originals go apart, so a site built from it leaks no location. */
export async function exportMarkdown(
  api: AdminClient,
  blogPath: string,
  folder: string,
  generator: string,
): Promise<ExportResult> {
  // Jekyll publishes every folder whose name has no underscore in front.
  const originalsFolder = generator === 'jekyll' ? '_originals' : 'originals';
  const missing: string[] = [];
  let [posts, originals] = [0, 0];
  for await (const post of iterateItems<ExportedPost>(api, `${blogPath}/export/posts`)) {
    const read = async (key: string): Promise<Readable> =>
      responseStream(await api.request(`${blogPath}/export/posts/${post.id}/blobs/${key}`));
    const note = (what: string) => (error: unknown) => {
      if (!(error instanceof AdminApiError && error.status === 404)) throw error;
      missing.push(`${what} of ${post.url}: ${error.message}`);
    };
    const surroundings = { storage: { read }, privateHosts: [], signal: new AbortController().signal };
    await openTarget('markdown', { folder, generator }, surroundings)
      .publish(outgoing(post), firstAttempt(post))
      .then(() => posts++, note('The page'));
    for (const [index, { key, name, type }] of post.originals.entries()) {
      const file = join(
        folder,
        originalsFolder,
        fitFileName(`${post.date.slice(0, 10)}-${post.slug}`),
        originalName(index, name, type),
      );
      await read(key)
        .then((bytes) => saveFile(file, bytes))
        .then(() => originals++, note(name ?? 'An original'));
    }
  }
  return { summary: `${counted(posts, 'post')} and ${counted(originals, 'original')}`, missing };
}

function outgoing(post: ExportedPost): OutgoingPost {
  const mapOf = <Value>(record: Record<string, Value>): Map<string, Value> => new Map(Object.entries(record));
  const maps = { media: mapOf(post.media), renditionUrls: mapOf(post.renditionUrls), files: mapOf(post.files) };
  return { ...post, ...maps, date: new Date(post.date) };
}

/** An export is never retried, so there is nothing to remember. */
function firstAttempt({ revisionId }: ExportedPost): DeliveryAttempt {
  const nothing = (): Promise<void> => Promise.resolve();
  return {
    change: { id: revisionId, at: new Date() },
    delivered: false,
    memory: {},
    remember: nothing,
    assertStillWanted: nothing,
  };
}

/** Numbered in the post's order, since phones call every photo image.jpg. */
function originalName(index: number, name: string | null, type: string): string {
  return `${String(index + 1).padStart(2, '0')}-${splitFileName(name ?? 'photo').stem}.${extensionFor(type)}`;
}
