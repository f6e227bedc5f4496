import { readFileSync } from 'node:fs';
import { mkdir, rename, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { WrongSettings } from './settings.js';

export type Variables = Record<string, string | undefined>;

const ASSIGNMENT = /^(?:export\s+|set\s+)?([A-Za-z_][\w.]*)\s*=\s*(.*)$/;
const QUOTED = /^(?:"((?:\\.|[^"\\])*)"|'([^']*)'|[“”„]([^“”]*)[“”]|‘([^’]*)’)\s*(?:#.*)?$/;

/** A missing file sets nothing. */
export function readEnvFile(path: string): Variables {
  try {
    return parseEnv(decode(readFileSync(path)), path);
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'EISDIR'].includes((error as NodeJS.ErrnoException).code ?? '')) return {};
    throw error;
  }
}

/** Unlike Node's own reader, this keeps a `#` inside a password, and names a line that it cannot read. */
export function parseEnv(text: string, path: string): Variables {
  const variables: Variables = {};
  const problems: string[] = [];
  for (const [index, line] of text.split(/\r*\n|\r/).entries()) {
    const content = line.replace(/[\u200b\ufeff\x1a]/g, '').trim();
    if (content === '' || content.startsWith('#')) continue;
    const [, name, value] = ASSIGNMENT.exec(content) ?? [];
    if (name === undefined || value === undefined) problems.push(`${path}, line ${index + 1}: write it as NAME=value`);
    else variables[name] = unquote(value);
  }
  if (problems.length > 0) throw new WrongSettings(problems);
  return variables;
}

/** Replaces the file in one step, readable by its owner alone. */
export async function writeEnvFile(path: string, variables: Variables): Promise<void> {
  const lines = Object.entries(variables).flatMap(([name, value]) =>
    value === undefined ? [] : `${name}="${value.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"\n`,
  );
  await mkdir(dirname(path), { recursive: true, mode: 0o700 });
  await writeFile(`${path}.new`, lines.join(''), { mode: 0o600, flush: true });
  await rename(`${path}.new`, path);
}

function unquote(value: string): string {
  const quoted = QUOTED.exec(value);
  if (!quoted) return value.replace(/(^|\s+)#.*$/, '');
  const escaped = quoted[1]?.replace(/\\(["\\n])/g, (_, character: string) => (character === 'n' ? '\n' : character));
  return escaped ?? quoted[2] ?? quoted[3] ?? quoted[4] ?? '';
}

/** Windows editors save UTF-16, or a code page of their own. */
function decode(bytes: Buffer): string {
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || bytes[1] === 0) return new TextDecoder('utf-16le').decode(bytes);
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || bytes[0] === 0) return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}
