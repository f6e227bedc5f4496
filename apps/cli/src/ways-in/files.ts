import type { Stats } from 'node:fs';
import { access, constants, stat } from 'node:fs/promises';

const TROUBLES: Record<string, string> = {
  ENOENT: 'There is no such file.',
  ENOTDIR: 'There is no such file.',
  EACCES: 'This user may not read it.',
  EPERM: 'This user may not read it.',
};

export async function statReadable(path: string): Promise<Stats> {
  await access(path, constants.R_OK);
  return stat(path);
}

export function fileTrouble(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return TROUBLES[code] ?? message;
}
