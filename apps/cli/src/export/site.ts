import { join } from 'node:path';
import { fetchErrorCause } from '#libs/telemetry';
import type { AdminClient } from '../client/admin-client.js';
import { CommandError } from '../command-error.js';
import type { ExportResult, ExportOptions } from './export.js';
import { fileFor, siteLinksIn, pathWithin } from './links.js';
import { fitLinks } from './long-names.js';
import { responseStream, saveFile } from './save.js';

/** No page links to these, and a blog that is not public may have neither. */
const UNLINKED_PATHS = ['sitemap.xml', 'widget/'];
const CONCURRENCY = 4;
/** Well before an export pass expires. */
const PASS_RENEWAL_MS = 5 * 60_000;

/** Copies the blog from `web`, which writes its pages for a file server when it is shown an export pass. */
export async function exportSite(
  api: AdminClient,
  blogPath: string,
  folder: string,
  { baseUrl, webUrl }: ExportOptions,
): Promise<ExportResult> {
  const newPass = async (): Promise<{ url: string; pass: string; at: number }> => ({
    ...(await api.call<{ url: string; pass: string }>('POST', `${blogPath}/export-pass`)),
    at: Date.now(),
  });
  let ticket = await newPass();
  const source = new URL(new URL(ticket.url).pathname, webUrl ?? ticket.url);
  const base = new URL(baseUrl ?? ticket.url);
  base.pathname = base.pathname.replace(/\/?$/, '/');

  let copied = 0;

  /** Saves one path, and returns the paths that it links to. */
  async function copy(path: string): Promise<string[]> {
    const file = join(folder, fileFor(path));
    if (Date.now() - ticket.at > PASS_RENEWAL_MS) ticket = await newPass();
    const headers = { 'mailroll-export': ticket.pass, 'mailroll-export-base': base.origin + base.pathname };
    const response = await fetch(source.href + path, { headers, redirect: 'manual' }).catch((error: Error) => {
      throw new CommandError(
        `The blog cannot be reached at ${source.href} (${fetchErrorCause(error)}). Say where it can with --web-url.`,
      );
    });
    if (response.status !== 200) {
      await response.body?.cancel();
      if (response.status === 404 && UNLINKED_PATHS.includes(path)) return [];
      throw new Error(`The blog answered ${response.status}.`);
    }
    copied++;
    const type = response.headers.get('content-type') ?? '';
    if (!/html|xml|json/.test(type) || response.headers.has('content-disposition')) {
      return saveFile(file, responseStream(response)).then(() => []);
    }
    const text = await response.text();
    await saveFile(file, fitLinks(text, base.origin + base.pathname));
    return siteLinksIn(text, type).flatMap((link) => pathWithin(base, path, link) ?? []);
  }

  const fromHome = await copy('').catch((error: Error) => {
    throw error instanceof CommandError ? error : new CommandError(`Could not copy ${source.href}. ${error.message}`);
  });
  const missing = await crawl([...fromHome, ...UNLINKED_PATHS], copy);
  return { summary: `a site of ${copied} files`, missing };
}

/** Returns the paths that failed. A failure stops the export only if the blog is unreachable or the disk is full. */
async function crawl(starts: string[], copy: (path: string) => Promise<string[]>): Promise<string[]> {
  const seen = new Set(['']);
  const missing: string[] = [];
  for (let found = starts; found.length > 0;) {
    const paths = found.filter((path) => !seen.has(path) && seen.add(path)).values();
    found = [];
    const work = async (): Promise<void> => {
      for (const path of paths) {
        try {
          for (const next of await copy(path)) if (!seen.has(next)) found.push(next);
        } catch (error) {
          if (error instanceof CommandError || (error as NodeJS.ErrnoException).code === 'ENOSPC') throw error;
          missing.push(`${path}: ${(error as Error).message}`);
        }
      }
    };
    await Promise.all(Array.from({ length: CONCURRENCY }, work));
  }
  return missing;
}
