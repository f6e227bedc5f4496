import fc from 'fast-check';
import { expect, it } from 'vitest';
import { isCourtesy, readCommand } from './command.js';

it.each([
  'publish',
  'PUBLISH',
  'Publish.',
  ' publish!!! ',
  '*publish*',
  'Publish 👍',
  '\u200epublish\n\n',
  'publish。',
  'Publish please',
  'Yes, publish it!',
  'Please publish this',
  'Looks good, go ahead and publish. Thank you 🙂',
  'Ja, publish bitte',
  'Sí, publish por favor',
  'publish お願いします',
  'publish\nPublish!',
])('takes %j as a yes', (words) => expect(readCommand(words)).toEqual({ action: 'publish' }));

it.each([
  'do not publish',
  'Publish it tomorrow',
  'Publish if it looks good',
  'Yes, publish it later',
  'No, publish',
  'Publish si',
  'Publish bitte nicht',
  'Can you publish it',
  'publish or reject',
  'publish?',
  'publish 👎',
  '❌ publish',
  '> publish',
  '“Publish”',
  '"publish"',
  '~~publish~~',
  'publish\nreject',
  'publish\nbut only tomorrow',
  'don’t\npublish',
  'published',
  'publish\nreason: it is good',
  'reject\ntitle: Porto',
  'title:',
  'title: One\ntitle: Two',
])('finds %j unclear', (words) => expect(readCommand(words)).toBeNull());

it('reads a title and tags, in any letter case', () => {
  expect(readCommand('Title: "Lisbon: day 2"\nTAGS: travel, #trams')).toEqual({
    title: 'Lisbon: day 2',
    tags: ['travel', 'trams'],
  });
});

it('cuts a title to what the editor takes', () => {
  expect(readCommand(`title: ${'a'.repeat(280)}`)).toEqual({ title: 'a'.repeat(250) });
});

it('takes an empty list of tags as their removal', () => expect(readCommand('tags:')).toEqual({ tags: [] }));

it('reads the reason for a rejection', () => {
  expect(readCommand('Reject\nreason: It is blurred.')).toEqual({ action: 'reject', reason: 'It is blurred.' });
});

it('never decides on a word that has an unknown word beside it', () => {
  const word = fc
    .stringMatching(/^[a-zA-Zéß我]{1,8}$/)
    .filter((text) => !/^(title|tags?|reason|it|now|this|that)$/i.test(text) && !isCourtesy(text));
  const between = fc.constantFrom(' ', '\n', ', ', '. ', '-', ': ');
  const action = fc.constantFrom('publish', 'reject', 'unpublish');
  fc.assert(
    fc.property(word, between, action, fc.boolean(), (other, gap, verb, first) => {
      expect(readCommand(first ? verb + gap + other : other + gap + verb)).toBeNull();
    }),
  );
});
