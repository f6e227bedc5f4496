import { timingSafeEqual } from 'node:crypto';
import type { Vault } from '#libs/settings';

/** The request header in which `mailroll export` shows its pass to `web`. */
export const EXPORT_HEADER = 'x-mailroll-export';

const LIFETIME_MS = 60 * 60_000;

/** Lets its holder read one blog's published pages for an hour, even behind a password. */
export function exportPass(vault: Vault, blogId: string, expires = Date.now() + LIFETIME_MS): string {
  return `${expires}.${vault.sign('export', `${blogId} ${expires}`)}`;
}

export function isExportPass(vault: Vault, blogId: string, pass: unknown): boolean {
  const expires = typeof pass === 'string' ? Number.parseInt(pass) : 0;
  if (!(expires > Date.now())) return false;
  const [given, right] = [Buffer.from(String(pass)), Buffer.from(exportPass(vault, blogId, expires))];
  return given.length === right.length && timingSafeEqual(given, right);
}
