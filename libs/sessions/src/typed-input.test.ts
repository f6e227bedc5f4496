import fc from 'fast-check';
import { expect, it } from 'vitest';
import { digitsOfCode, spellingsOfAddress } from './typed-input.js';

it('reads a code in any script’s digits, with anything between them', () => {
  const scripts = fc.constantFrom('latn', 'arab', 'arabext', 'deva', 'thai', 'fullwide', 'mathmono');
  const gaps = fc.constantFrom('', ' ', '-', '\u00a0', '\u200f');
  const codes = fc.array(fc.nat(9), { minLength: 8, maxLength: 8 });
  const reads = fc.property(codes, scripts, gaps, (digits, numberingSystem, gap) => {
    const typed = digits.map((digit) => digit.toLocaleString('en', { numberingSystem })).join(gap);
    expect(digitsOfCode(`MR-${typed} `)).toBe(digits.join(''));
    expect(digitsOfCode(`${typed}1`)).toBeNull();
  });
  fc.assert(reads, { seed: 1 });
});

it.each([' Ana@Example.org ', 'Ana <ana@example.org>', 'ａｎａ＠ｅｘａｍｐｌｅ．ｏｒｇ', '\u200eana@example.org'])(
  'reads %j as an address',
  (typed) => expect(spellingsOfAddress(typed)).toEqual(['ana@example.org']),
);

it('gives both spellings of an international domain', () => {
  expect(spellingsOfAddress('ana@bücher.example')).toEqual(['ana@bücher.example', 'ana@xn--bcher-kva.example']);
});

it.each(['', 'ana', '@example.org', 'a@b.example,c@example.org', 'a\r\nb@example.org', 'a\0@example.org'])(
  'takes %j for no address',
  (typed) => expect(spellingsOfAddress(typed)).toEqual([]),
);
