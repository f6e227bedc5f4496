import { expect, it } from 'vitest';
import { draftOf } from '#test/drafts';
import { picture } from '#test/pictures';
import { readRequest } from './read-request.js';

const threaded = { inReplyTo: '<lisbon@example.org>', subject: 'Re: Lisbon' };
const BEN = 'Ben Ott <b.ott@example.org>';
const quote = '\n\nOn 1 May 2026, Ana <ana@example.org> wrote:\n> Trams all day.';
const photos = [await picture({ width: 900, height: 600 })];

it.each([
  ['help', { subject: 'help' }],
  ['help', { subject: 'HELP!', text: 'Thanks\n\nSent from my iPhone' }],
  ['help', { subject: '', text: 'Help please' }],
  ['help', { subject: 'Help?', text: 'help' }],
  ['help', { subject: 'Hilfe' }],
  ['help', { ...threaded, text: `help${quote}` }],
  ['action', { subject: 'unpublish' }],
  ['action', { subject: 'Lisbon', text: 'Unpublish, please' }],
  ['action', { ...threaded, text: `unpublish${quote}` }],
  ['action', { ...threaded, text: `Zurückziehen${quote}` }],
  ['action', { ...threaded, text: `publish${quote}` }],
  ['action', { ...threaded, text: `unpublish${quote}`, photos }],
  ['action', { ...threaded, from: BEN, text: `unpublish\n\nBen${quote}` }],
  ['action', { ...threaded, from: BEN, text: 'Unpublish please\n\nThanks,\nBen Ott' }],
  ['action', { ...threaded, from: BEN, text: 'Hello,\nplease unpublish. Ben' }],
  ['action', { subject: 'unpublish Café Über' }],
  ['help', { subject: 'Help', from: BEN, text: 'Thanks,\nBen' }],
  ['explained action', { ...threaded, text: 'Unpublish\n\nI sent the wrong photo.\nMum' }],
  [null, { subject: 'Unpublish your regrets', text: 'An essay.' }],
  [null, { subject: 'Help', from: BEN, text: 'Ben is moving house.' }],
  [null, { ...threaded, subject: 'Fwd: Beach', text: 'Please publish', photos }],
  [null, { subject: 'Help', text: 'We need volunteers on Saturday.' }],
  [null, { subject: 'Help', photos }],
  [null, { subject: 'The Beatles', text: 'Help!' }],
  [null, { subject: 'Help wanted' }],
  [null, { subject: 'Aide' }],
  [null, { subject: 'Unpublish', photos }],
  [null, { subject: 'The verdict', text: 'Reject' }],
  [null, { ...threaded, text: `One more tram${quote}` }],
])('reads %s in mail %#', async (request, fields) => {
  expect(readRequest(await draftOf(fields), ['de'])).toBe(request);
});
