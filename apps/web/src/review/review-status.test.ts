import { expect, it } from 'vitest';
import { PSEUDO_LANGUAGE, translatorFor } from '#libs/i18n';
import { visibleRevisionIds } from '#libs/posts';
import { reviewStatus } from './review-status.js';

const [PAST, LATER] = [new Date('2020-01-01'), new Date('2080-05-01T10:00Z')];
const WHEN = '1 May 2080 at 10:00';

const PEOPLE = {
  /** On a blog without moderators. */
  alone: { role: 'author', identity: 'ana', isAuthor: true, needsModerator: false },
  author: { role: 'author', identity: 'ana', isAuthor: true, needsModerator: true },
  mo: { role: 'moderator', identity: 'mo', isAuthor: false, needsModerator: false },
  mia: { role: 'moderator', identity: 'mia', isAuthor: false, needsModerator: false },
};

const draft = {
  state: 'pending',
  latestRevisionId: 'one',
  approvedRevisionId: null,
  publishedRevisionId: null,
  unpublishedRevisionId: null,
  submitted: false,
  blockedBy: null,
  chosenAt: null,
  publishAt: null,
  publishedAt: null,
  author: 'ana',
};
const scheduled = {
  ...draft,
  state: 'approved',
  approvedRevisionId: 'one',
  submitted: true,
  chosenAt: LATER,
  publishAt: LATER,
};
const live = {
  ...draft,
  state: 'published',
  approvedRevisionId: 'one',
  publishedRevisionId: 'one',
  submitted: true,
  publishedAt: PAST,
};
const scheduledChange = {
  ...live,
  latestRevisionId: 'two',
  approvedRevisionId: 'two',
  chosenAt: LATER,
  publishAt: LATER,
};
const unpublished = { ...draft, state: 'unpublished', unpublishedRevisionId: 'one', publishedAt: PAST };
const edited = (post, submitted = false) => ({ ...post, latestRevisionId: 'new', submitted });

const POSTS = {
  draft,
  submitted: { ...draft, submitted: true },
  held: { ...draft, state: 'held' },
  expired: { ...draft, state: 'expired' },
  'rejected by its author': { ...draft, state: 'rejected' },
  'rejected by Mo': { ...draft, state: 'rejected', submitted: true, blockedBy: 'mo' },
  approved: { ...scheduled, chosenAt: null, publishAt: null },
  scheduled,
  'scheduled, edited': edited(scheduled),
  'scheduled, edit submitted': edited(scheduled, true),
  'called off by its author': { ...draft, state: 'unpublished' },
  'called off by Mo': {
    ...draft,
    state: 'unpublished',
    unpublishedRevisionId: 'one',
    submitted: true,
    blockedBy: 'mo',
  },
  live,
  'live, edited': edited(live),
  'live, edit submitted': edited(live, true),
  'live, change scheduled': scheduledChange,
  'live, change scheduled, edited': edited(scheduledChange),
  unpublished,
  'unpublished, edited': edited(unpublished),
  'unpublished, submitted again': { ...unpublished, state: 'pending', submitted: true },
  'taken down by Mo': { ...unpublished, submitted: true, blockedBy: 'mo' },
  'taken down by Mo, edited': edited({ ...unpublished, blockedBy: 'mo' }),
};

/** A line for each version that the person can open: its headline, its sentences and its buttons. */
function pagesOf(post, by, t = translatorFor('en')) {
  return visibleRevisionIds(post, by).map((id) => {
    const revision = { id, publishAt: null, blocks: [{ kind: 'text', html: '<p>Words</p>' }] };
    const review = {
      blog: { suspendedAt: null },
      deletionTime: null,
      post,
      by,
      t,
      revision,
      photos: [],
      lastDecision: null,
      isRewrite: false,
      authorName: 'آنا',
      actor: {},
    };
    const { headline, details, negative, publish, renew } = reviewStatus(review);
    const buttons = [negative?.label, publish, renew].filter(Boolean).map((label) => t(label));
    return `${t(headline)}: ${details.map((detail) => t(detail)).join(' ')} [${buttons.join(', ')}]`;
  });
}

const [LIVE, SCHEDULED, CHANGES_SCHEDULED] = [
  'Published: It is on the blog. [Unpublish]',
  `Scheduled: It goes on the blog on ${WHEN}. [Call off]`,
  `Changes scheduled: These changes will show on ${WHEN}. Until then, readers see the published version. [Call off]`,
];
const [FROM, NEXT, SUBMITTED] = [
  'From آنا.',
  'Once you submit it, a moderator decides.',
  'With the moderators: You will get a mail when one has decided.',
];
const [NEVER, OFF] = [
  'Nothing was published. You can change your mind.',
  'It is off the blog. You can change your mind.',
];
const [STILL_LIVE, STILL_SCHEDULED, BOTH_STAY] = [
  'Readers still see the earlier version.',
  `The earlier version still goes on the blog on ${WHEN}.`,
  `Readers see the published version, and the scheduled changes will still show on ${WHEN}.`,
];
const CHANGES = 'Changes not published:';
const TAKEN_DOWN = 'Unpublished: A moderator took this post down, and that stands. []';

/** For each post: who opens it, and then the page of each version that they get. */
const TABLE = [
  ['draft', 'alone', 'Private preview: Nothing is published until you say so. [Reject, Publish]'],
  ['draft', 'author', `Private preview: ${NEXT} [Reject, Submit]`],
  ['draft', 'mo mia'],
  ['submitted', 'author', `${SUBMITTED} [Withdraw]`],
  ['submitted', 'mo mia', `Private preview: ${FROM} [Reject, Publish]`],
  ['held', 'alone author', 'On hold: This post is held until someone who runs the blog has looked at it. []'],
  ['held', 'mo mia'],
  ['expired', 'alone author', 'This draft has expired: Nobody decided in time, so it is not on the blog. [Reopen it]'],
  ['expired', 'mo mia'],
  ['rejected by its author', 'alone', `Rejected: ${NEVER} [Publish after all]`],
  ['rejected by its author', 'author', `Withdrawn: ${NEVER} ${NEXT} [Submit]`],
  ['rejected by its author', 'mo mia'],
  ['rejected by Mo', 'author mia', 'Rejected: A moderator rejected this post, and that stands. []'],
  ['rejected by Mo', 'mo', `Rejected: ${NEVER} [Publish after all]`],
  ['approved', 'alone author mo mia', 'Approved: It is on its way to the blog. [Call off]'],
  ['scheduled', 'alone author mo mia', SCHEDULED],
  ['scheduled, edited', 'alone', `${CHANGES} ${STILL_SCHEDULED} [Discard, Publish then]`, SCHEDULED],
  ['scheduled, edited', 'author', `${CHANGES} ${STILL_SCHEDULED} ${NEXT} [Discard, Submit]`, SCHEDULED],
  ['scheduled, edited', 'mo mia', SCHEDULED],
  ['scheduled, edit submitted', 'author', `${SUBMITTED} ${STILL_SCHEDULED} [Withdraw]`, SCHEDULED],
  ['scheduled, edit submitted', 'mo mia', `${CHANGES} ${FROM} ${STILL_SCHEDULED} [Reject, Publish then]`, SCHEDULED],
  ['called off by its author', 'alone', `Called off: ${NEVER} [Publish]`],
  ['called off by its author', 'author', `Called off: ${NEVER} ${NEXT} [Submit]`],
  ['called off by its author', 'mo mia'],
  ['called off by Mo', 'author mia', 'Called off: A moderator called this post off, and that stands. []'],
  ['called off by Mo', 'mo', `Called off: ${NEVER} [Publish]`],
  ['live', 'alone author mo mia', LIVE],
  ['live, edited', 'alone', `${CHANGES} ${STILL_LIVE} [Discard, Publish]`, LIVE],
  ['live, edited', 'author', `${CHANGES} ${STILL_LIVE} ${NEXT} [Discard, Submit]`, LIVE],
  ['live, edited', 'mo mia', LIVE],
  ['live, edit submitted', 'author', `${SUBMITTED} ${STILL_LIVE} [Withdraw]`, LIVE],
  ['live, edit submitted', 'mo mia', `${CHANGES} ${FROM} ${STILL_LIVE} [Reject, Publish]`, LIVE],
  ['live, change scheduled', 'alone author mo mia', CHANGES_SCHEDULED, LIVE],
  [
    'live, change scheduled, edited',
    'alone',
    `${CHANGES} ${BOTH_STAY} [Discard, Publish then]`,
    CHANGES_SCHEDULED,
    LIVE,
  ],
  [
    'live, change scheduled, edited',
    'author',
    `${CHANGES} ${BOTH_STAY} ${NEXT} [Discard, Submit]`,
    CHANGES_SCHEDULED,
    LIVE,
  ],
  ['live, change scheduled, edited', 'mo mia', CHANGES_SCHEDULED, LIVE],
  ['unpublished', 'alone', `Unpublished: ${OFF} [Publish again]`],
  ['unpublished', 'author', `Unpublished: ${OFF} ${NEXT} [Submit]`],
  ['unpublished', 'mo mia'],
  [
    'unpublished, edited',
    'alone',
    `${CHANGES} The post is not on the blog. [Discard, Publish]`,
    `Unpublished: ${OFF} If you publish this version, your changes go on waiting. [Publish again]`,
  ],
  [
    'unpublished, edited',
    'author',
    `${CHANGES} The post is not on the blog. ${NEXT} [Discard, Submit]`,
    `Unpublished: ${OFF} If you submit this version, your changes are set aside, and you can bring them back. [Submit]`,
  ],
  ['unpublished, edited', 'mo mia'],
  ['unpublished, submitted again', 'author', `${SUBMITTED} [Withdraw]`],
  ['unpublished, submitted again', 'mo mia', `Private preview: ${FROM} [Reject, Publish again]`],
  ['taken down by Mo', 'author mia', TAKEN_DOWN],
  ['taken down by Mo', 'mo', `Unpublished: ${OFF} [Publish again]`],
  ['taken down by Mo, edited', 'author', TAKEN_DOWN, TAKEN_DOWN],
  ['taken down by Mo, edited', 'mia', TAKEN_DOWN],
  ['taken down by Mo, edited', 'mo', `Unpublished: ${OFF} [Publish again]`],
];

it.each(TABLE)('tells the truth of a post that is “%s” to %s', (name, people, ...pages) => {
  for (const who of people.split(' ')) {
    expect(pagesOf(POSTS[name], PEOPLE[who])).toEqual(pages);
    expect(pagesOf(POSTS[name], PEOPLE[who], translatorFor(PSEUDO_LANGUAGE)).join()).not.toMatch(/[a-z]{2}/i);
  }
});

it('has a row for each post and each person of a moderated blog', () => {
  for (const name of Object.keys(POSTS)) {
    const people = TABLE.filter(([post]) => post === name).flatMap(([, who]) => who.split(' '));
    expect(people).toEqual(expect.arrayContaining(['author', 'mo', 'mia']));
  }
});
