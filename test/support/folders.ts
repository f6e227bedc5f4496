import { chmodSync, mkdtempSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';

/** The folder of this test run. It is removed when the run ends, even by a kill. */
export function runFolder(): string {
  const folder = process.env.TEST_RUN_FOLDER;
  if (!folder) throw new Error('There is no folder for this run. Run vitest with global-setup.ts.');
  return folder;
}

/** A new empty folder, open to the accounts that servers switch to when root starts them. */
export function tempFolder(name: string, parent = runFolder()): string {
  const folder = mkdtempSync(join(parent, `${name}-`));
  chmodSync(folder, 0o755);
  return folder;
}

export function removeFolder(folder: string): Promise<void> {
  return rm(folder, { recursive: true, force: true, maxRetries: 5 });
}
