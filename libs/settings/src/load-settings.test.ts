import { statSync, writeFileSync } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { tempFolder } from '#test/folders';
import { checkSettings, loadSettings, saveSettings, unknownSettings, withGeneratedSecrets } from './load-settings.js';

it('names every wrong setting at once', () => {
  const wrong = { MAILROLL_WEB_PORT: 'eighty', MAILROLL_SECRET: 'short', MAILROLL_SENDERS: 'ana', REDIS_URL: 'redis' };
  for (const name of Object.keys(wrong)) expect(() => checkSettings('up', wrong)).toThrow(`${name}: `);
});

it('requires the servers and secrets under run, and only there', () => {
  for (const name of ['DATABASE_URL', 'REDIS_URL', 'MAILROLL_SECRET', 'MAILROLL_ADMIN_TOKEN']) {
    expect(() => checkSettings('run', {})).toThrow(`${name}: must be set`);
  }
  expect(checkSettings('up', {})).toMatchObject({ host: '127.0.0.1', webPort: 8080, inboxPort: 2525 });
});

it('opens the inbox by default only under up', () => {
  expect(checkSettings('command', {}).inboxPort).toBeNull();
  expect(checkSettings('up', { MAILROLL_INBOX_PORT: 'OFF' }).inboxPort).toBeNull();
});

it.each([
  [{ MAILROLL_HOST: '0.0.0.0' }, 'http://127.0.0.1:8080'],
  [{ MAILROLL_WEB_HOST: '::1', MAILROLL_WEB_PORT: '81' }, 'http://[::1]:81'],
  [{ MAILROLL_PUBLIC_URL: 'https://Example.org/photos/' }, 'https://example.org/photos'],
])('makes the public URL of %o', (variables, url) => {
  expect(checkSettings('up', variables).publicUrl).toBe(url);
});

it('takes senders however the list was typed', () => {
  const { senders } = checkSettings('up', { MAILROLL_SENDERS: ' Ana@Example.org; ben@example.org , @example.net,' });
  expect(senders).toEqual(['ana@example.org', 'ben@example.org', '@example.net']);
});

it('reads a value from the file that NAME_FILE names', () => {
  const file = `${tempFolder('secret')}/token`;
  writeFileSync(file, 'from-a-file\n');
  expect(checkSettings('up', { MAILROLL_ADMIN_TOKEN_FILE: file }).adminToken).toBe('from-a-file');
  expect(() => checkSettings('up', { MAILROLL_ADMIN_TOKEN_FILE: `${file}s` })).toThrow(/MAILROLL_ADMIN_TOKEN: ENOENT/);
});

it('prefers the environment to .env, and .env to what was saved', async () => {
  const [before, folder] = [process.cwd(), tempFolder('settings')];
  process.chdir(folder);
  onTestFinished(() => process.chdir(before));
  await saveSettings(`${folder}/data`, { MAILROLL_WEB_PORT: '1', MAILROLL_ADMIN_PORT: '1', MAILROLL_OPS_PORT: '1' });
  writeFileSync('.env', 'MAILROLL_DATA_DIR=data\nMAILROLL_WEB_PORT=2\nMAILROLL_ADMIN_PORT=2');
  expect(loadSettings('up', { MAILROLL_WEB_PORT: '3' })).toMatchObject({ webPort: 3, adminPort: 2, opsPort: 1 });
});

it('prefers NAME_FILE in the environment to a NAME that was saved', async () => {
  const folder = tempFolder('settings');
  await saveSettings(folder, { MAILROLL_ADMIN_TOKEN: 'saved' });
  writeFileSync(`${folder}/token`, 'mounted');
  const environment = { MAILROLL_DATA_DIR: folder, MAILROLL_ADMIN_TOKEN_FILE: `${folder}/token` };
  expect(loadSettings('up', environment).adminToken).toBe('mounted');
});

it.each([
  ['DATABASE_URL', 'postgres://ana:pass#word@db.example.org/blog'],
  ['STORAGE_URL', 's3://KEY:pass/word@bucket'],
])('says how to write the password in %s, without showing it', (name, url) => {
  expect(() => checkSettings('up', { [name]: url })).toThrow(new RegExp(`mending:\n  ${name}: .*%2F, # as %23.*$`));
  expect(() => checkSettings('up', { [name]: url })).not.toThrow(/pass.word/);
});

it('generates secrets once, into a file that only its owner reads', async () => {
  const environment = { MAILROLL_DATA_DIR: tempFolder('data') };
  const { secret, adminToken, dataDir } = await withGeneratedSecrets(loadSettings('up', environment));
  expect(secret).toMatch(/^\w{32,}$/);
  expect(loadSettings('up', environment)).toMatchObject({ secret, adminToken });
  expect(statSync(`${dataDir}/settings.env`).mode & 0o077).toBe(0);
});

it('removes nothing and lets nothing expire under `up --once`, unless a setting asks for it', async () => {
  const environment = { MAILROLL_DATA_DIR: tempFolder('data') };
  expect(loadSettings('up', environment)).toMatchObject({ housekeepingHours: 24, draftDays: 30 });
  expect(loadSettings('once', environment)).toMatchObject({ housekeepingHours: null, draftDays: null });
  await saveSettings(environment.MAILROLL_DATA_DIR, { MAILROLL_HOUSEKEEPING_HOURS: '12' });
  const asked = loadSettings('once', { ...environment, MAILROLL_DRAFT_DAYS: '7' });
  expect(asked).toMatchObject({ housekeepingHours: 12, draftDays: 7 });
});

it('finds misspelt names, wherever they are set', async () => {
  const folder = tempFolder('data');
  await saveSettings(folder, { MAILROLL_KEEP_RAW_DAY: 'off', MAILROLL_KEEP_ORPHAN_DAYS: 'off' });
  const environment = { MAILROLL_DATA_DIR: folder, mailroll_senders: 'a@b', MAILROLL_SECRET_FILE: 'x', HOME: '/' };
  expect(unknownSettings(environment)).toEqual(['MAILROLL_KEEP_RAW_DAY', 'mailroll_senders']);
});
