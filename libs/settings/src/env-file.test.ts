import { writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { tempFolder } from '#test/folders';
import { parseEnv, readEnvFile, writeEnvFile } from './env-file.js';

const TEXT = '# Mail\nMAILROLL_SENDERS=zoë@example.org\nMAILROLL_WEB_PORT=8000\n';
const path = `${tempFolder('env')}/.env`;

it.each([
  ['a BOM', `\ufeff${TEXT}`],
  ['CRLF', TEXT.replaceAll('\n', '\r\n')],
  ['CR alone', TEXT.replaceAll('\n', '\r')],
  ['UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  ['UTF-16 with the high byte first', Buffer.from(`\ufeff${TEXT}`, 'utf16le').swap16()],
  ['a Windows code page', Buffer.from(TEXT, 'latin1')],
  ['spaces and export', TEXT.replace(/^(\w+)=(.*)/gm, '  export $1 = $2\u00a0')],
  ['quotes and comments', TEXT.replace(/=(.*)/g, '="$1" # why')],
  ['curly quotes', TEXT.replace(/=(.*)/g, '=“$1”')],
])('reads a file saved with %s as it reads a clean one', (_how, content) => {
  writeFileSync(path, content);
  expect(readEnvFile(path)).toEqual({ MAILROLL_SENDERS: 'zoë@example.org', MAILROLL_WEB_PORT: '8000' });
});

it('keeps a # inside a password', () => {
  expect(parseEnv('SMTP_URL=smtp://ana:pa#ss@host # mine', '.env')).toEqual({ SMTP_URL: 'smtp://ana:pa#ss@host' });
});

it('names each line that it cannot read, without quoting what may be a password', () => {
  expect(() => parseEnv('A=1\nhunter2\nB: 2', '.env')).toThrow(/\.env, line 2: write it as NAME=value\n.*line 3/);
});

it('reads back whatever it saved', async () => {
  const character = fc.oneof(fc.string({ unit: 'grapheme', maxLength: 1 }), fc.constantFrom('"', '\\', '\n', '#', 'n'));
  await fc.assert(
    fc.asyncProperty(fc.string({ unit: character }), async (value) => {
      await writeEnvFile(path, { VALUE: value });
      expect(readEnvFile(path)).toEqual({ VALUE: value });
    }),
  );
});
