import fc from 'fast-check';
import { expect, it } from 'vitest';
import { POST_STATES } from '../post.js';
import { REVIEW_ACTIONS, evaluateAction } from './rules.js';

const revision = fc.constantFrom('r1', 'r2', 'r3');
const standing = fc.record({
  state: fc.constantFrom(...POST_STATES),
  latestRevisionId: revision,
  approvedRevisionId: fc.option(revision, { freq: 2 }),
  publishedRevisionId: fc.option(revision, { freq: 2 }),
  unpublishedRevisionId: fc.constant(null),
  discardedRevisionIds: fc.constant([]),
  discardedTimes: fc.constant({}),
  submitted: fc.boolean(),
  blockedBy: fc.constantFrom(null, null, 'mo', 'operator'),
  chosenAt: fc.constantFrom(null, new Date(1)),
});
const person = fc.constantFrom(
  { role: 'author', identity: 'ana', isAuthor: true, needsModerator: false },
  { role: 'author', identity: 'ana', isAuthor: true, needsModerator: true },
  { role: 'moderator', identity: 'ana', isAuthor: true, needsModerator: false },
  { role: 'moderator', identity: 'mo', isAuthor: false, needsModerator: false },
  { role: 'moderator', identity: 'mia', isAuthor: false, needsModerator: false },
);
const capacity = fc.tuple(person, fc.boolean()).map(([who, expired]) => ({ ...who, expired }));
const shown = fc.record({ revisionId: revision, at: fc.constantFrom(undefined, new Date(2)) });
const cases = [standing, fc.constantFrom(...REVIEW_ACTIONS), capacity, shown, fc.boolean()] as const;

const always = (check) => fc.assert(fc.property(...cases, check), { numRuns: 10_000 });

it('approves only the revision that was shown, with its photos ready, for someone who may', () => {
  let approvals = 0;
  always((post, action, by, seen, ready) => {
    const result = evaluateAction(post, action, by, seen, ready);
    const approved = result.outcome === 'decided' && result.changes.approvedRevisionId;
    if (!approved || approved === post.publishedRevisionId) return;
    approvals++;
    expect([action, approved, approved, ready]).toEqual(['publish', seen.revisionId, post.latestRevisionId, true]);
    expect(by).toMatchObject({ expired: false, needsModerator: false });
    expect(by.isAuthor || post.submitted).toBe(true);
    expect([null, by.identity]).toContain(post.blockedBy);
    expect(['held', 'expired', 'processing']).not.toContain(post.state);
  });
  expect(approvals).toBeGreaterThan(25);
});

it('never puts a revision on the blog by itself', () => {
  always((...given) => void expect(evaluateAction(...given)).not.toHaveProperty('changes.publishedRevisionId'));
});

it('decides nothing the second time', () => {
  always((post, action, by, seen, ready) => {
    const first = evaluateAction(post, action, by, seen, ready);
    if (first.outcome !== 'decided') return;
    expect(evaluateAction({ ...post, ...first.changes }, action, by, seen, ready).outcome).not.toBe('decided');
  });
});

it('lets anyone with a link, however old or stale, take an approved post down', () => {
  always((post, _, by, seen, ready) => {
    if (!post.approvedRevisionId || post.state === 'unpublished') return;
    expect(evaluateAction(post, 'unpublish', by, seen, ready)).toMatchObject({ changes: { approvedRevisionId: null } });
  });
});
