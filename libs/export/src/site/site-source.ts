import type { SiteFile } from '#libs/targets';
import { responseStream } from '../response-stream.js';
import { fileFor } from './links.js';
import { type FileVersions, FIXED_VERSION, versionOfText } from './manifest.js';
import { crawlSite, SiteAnswerError, type SiteContent, type SiteReader } from './site-reader.js';

/** A blog as the files of a static site. */
export interface SiteSource {
  /** A page that cannot be read is left out, and so is whatever only that page links to. */
  list(onUnread: (file: string, error: SiteAnswerError) => void): Promise<FileVersions>;
  /** One of the listed files, as the blog has it now. Null if it no longer has it. */
  read(file: string): Promise<(SiteFile & { version: string }) | null>;
}

const FIXED_PATH = /^(media|posts\/[^/]+\/files)\//;

/** The list holds no content, and is made without reading any photo, so a large blog fits in little memory. */
export function siteSourceOf(reader: SiteReader): SiteSource {
  const pathsByFile = new Map<string, string>();
  return {
    async list(onUnread) {
      const versions: FileVersions = new Map();
      const readPage = (path: string): Promise<SiteContent | null> =>
        reader
          .read(path)
          .catch(nullIfGone)
          .catch((error: unknown) => {
            // A blog that is busy says nothing about this page.
            if (!(error instanceof SiteAnswerError) || error.status === 503) throw error;
            onUnread(fileFor(path), error);
            return null;
          });
      // One page at a time, which leaves the database to readers.
      await crawlSite(1, async (path) => {
        const page = FIXED_PATH.test(path) ? undefined : await readPage(path);
        if (page === null) return [];
        pathsByFile.set(fileFor(path), path);
        versions.set(fileFor(path), page ? versionOfText(page.text ?? '') : FIXED_VERSION);
        return page?.links ?? [];
      });
      return versions;
    },
    async read(file) {
      const content = await reader.read(pathsByFile.get(file) ?? file).catch(nullIfGone);
      if (!content) return null;
      const { response, text } = content;
      const headers = {
        'content-type': response.headers.get('content-type') ?? 'application/octet-stream',
        // A shared cache must soon forget what has been unpublished.
        'cache-control': text === undefined ? 'max-age=31536000, s-maxage=60, immutable' : 'no-cache',
        ...(response.headers.has('content-disposition') && { 'content-disposition': 'attachment' }),
      };
      if (text !== undefined) return { body: text, headers, version: versionOfText(text) };
      const stream = responseStream(response);
      // It can break off before its reader has begun, who then finds it destroyed.
      stream.on('error', () => {});
      return {
        body: { stream, bytes: Number(response.headers.get('content-length')) },
        headers,
        version: FIXED_VERSION,
      };
    },
  };
}

/** A rendition that was rebuilt answers with a redirect. */
function nullIfGone(error: unknown): null {
  if (error instanceof SiteAnswerError && (error.status === 404 || error.status < 400)) return null;
  throw error;
}
