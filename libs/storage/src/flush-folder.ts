import { open } from 'node:fs/promises';

/** A new or renamed file survives a power cut only once its folder is flushed too. Windows cannot open a folder. */
export async function flushFolder(path: string): Promise<void> {
  if (process.platform === 'win32') return;
  const folder = await open(path);
  await folder.sync().finally(() => folder.close());
}
