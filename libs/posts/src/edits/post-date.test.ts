import { expect, it } from 'vitest';
import { postDate } from './post-date.js';

const may = (day) => new Date(Date.UTC(2026, 4, day));

it.each([
  ['its mail’s date', {}, true, 20],
  ['the day that it is scheduled for', { chosenAt: may(30) }, true, 30],
  [
    'its own schedule, not that of a change',
    { approvedRevisionId: 'a', publishAt: may(25), chosenAt: may(30) },
    true,
    25,
  ],
  ['its mail’s date, if it is published for a time before it existed', { chosenAt: may(1) }, true, 20],
  ['its author’s date, whatever the schedule', { chosenAt: may(30) }, false, 20],
  ['the date that it has on the blog', { publishedAt: may(25), datedAt: may(25), chosenAt: may(30) }, true, 25],
  ['a date that its author sets once it is live', { publishedAt: may(25), datedAt: may(25) }, false, 20],
])('gives a post %s', (_, fields, autoDated, day) => {
  const post = { createdAt: may(20), datedAt: may(20), publishedAt: null, chosenAt: null, ...fields };
  expect(postDate(post, { id: 'a', datedAt: may(20), autoDated })).toEqual(may(day));
});
