import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { SETTINGS } from '#libs/settings';
import { PAGE, settingsPage } from '../../scripts/settings-page.mjs';

it('has a page of settings that is the code’s: npm run build && node scripts/settings-page.mjs', () => {
  expect(readFileSync(PAGE, 'utf8').replaceAll('\r\n', '\n')).toBe(settingsPage());
});

it('names no setting in the manual that the code does not have', () => {
  const known = Object.values(SETTINGS).flatMap(({ name }) => [name, `${name}_FILE`]);
  const pages = readdirSync(new URL('.', PAGE)).filter((name) => name.endsWith('.md'));
  const named = pages.flatMap((name) => readFileSync(new URL(name, PAGE), 'utf8').match(/\bMAILROLL_\w+/g) ?? []);
  expect(named.filter((name) => !known.includes(name) && !/^MAILROLL_(TEST|BENCH)_|_$/.test(name))).toEqual([]);
});
