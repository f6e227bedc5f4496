import { readdirSync, readFileSync } from 'node:fs';
import { parse, TYPE } from '@formatjs/icu-messageformat-parser';
import { describe, expect, it } from 'vitest';
import { LANGUAGES } from './catalogue.js';

const folder = new URL('messages/', import.meta.url);
const read = (language) => JSON.parse(readFileSync(new URL(`${language}.json`, folder), 'utf8'));
const english = read('en');

const flatten = (elements) =>
  elements.flatMap((element) => [
    element,
    ...flatten(element.children ?? Object.values(element.options ?? {}).flatMap(({ value }) => value)),
  ]);

/** Its values, its tags, and the cases of each `select`. */
function placeholdersOf(source) {
  const names = flatten(parse(source)).flatMap(({ type, value, options }) => {
    if (type === TYPE.literal || type === TYPE.pound) return [];
    if (type === TYPE.select) return `${value}: ${Object.keys(options).sort()}`;
    return type === TYPE.tag ? `<${value}>` : value;
  });
  return [...new Set(names)].sort();
}

const mapValues = (messages, map) =>
  Object.fromEntries(Object.entries(messages).map(([code, text]) => [code, map(text)]));

it('has one file for each language', () => {
  expect(readdirSync(folder).sort()).toEqual(LANGUAGES.map((language) => `${language}.json`).sort());
});

describe.each(LANGUAGES)('the catalogue in %s', (language) => {
  const messages = read(language);

  it('has the messages of the English one, with their placeholders', () => {
    expect(mapValues(messages, placeholdersOf)).toEqual(mapValues(english, placeholdersOf));
    expect(Object.keys(messages).filter((code) => !messages[code].trim())).toEqual([]);
  });

  it('has every plural form that a count can need', () => {
    const rules = new Intl.PluralRules(language);
    const forms = [...new Set(Array.from({ length: 200 }, (_, count) => rules.select(count)))];
    const lacksForm = ({ type, options }) => type === TYPE.plural && forms.some((form) => !(form in options));
    expect(Object.keys(messages).filter((code) => flatten(parse(messages[code])).some(lacksForm))).toEqual([]);
  });

  it('gives no two buttons that keep something from readers the same word', () => {
    const words = ['reject', 'discard', 'withdraw', 'callOff', 'unpublish'].map(
      (name) => messages[`review.${name}Button`],
    );
    expect(new Set(words).size).toBe(words.length);
  });
});

it('has no message that the code does not use', () => {
  const root = new URL('../../../', import.meta.url);
  const source = ['apps/', 'libs/']
    .flatMap((top) => readdirSync(new URL(top, root), { recursive: true }).map((path) => top + path))
    .filter((path) => /(?<!\.test)\.ts$/.test(path))
    .map((path) => readFileSync(new URL(path, root), 'utf8'))
    .join('\n');
  const computed = [...source.matchAll(/`([a-z]\w+\.[\w.]*)\$\{/g)].map(([, start]) => start);
  const isUsed = (code) => source.includes(`'${code}'`) || computed.some((start) => code.startsWith(start));
  expect(Object.keys(english).filter((code) => !isUsed(code))).toEqual([]);
});
