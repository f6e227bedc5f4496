import fc from 'fast-check';
import { expect, it } from 'vitest';
import { CHANGE_ACTIONS, denialReason, evaluateAction, REVIEW_ACTIONS } from './rules.js';
import { versionsOf, visibleRevisionIds } from './versions.js';

const person = (role, identity, needsModerator = false) => ({
  role,
  identity,
  isAuthor: identity === 'ana',
  needsModerator,
  expired: false,
});
const OPERATOR = person('operator', 'operator');
const LATER = new Date('2080-01-01');

const step = fc.record({
  act: fc.constantFrom(
    ...['edit', 'schedule'].flatMap((act) => [act, act, act]),
    ...['publish', 'publish again', 'clock'].flatMap((act) => [act, act]),
    ...REVIEW_ACTIONS,
    ...CHANGE_ACTIONS,
  ),
  who: fc.constantFrom('ana', 'ana', 'ana', 'mo', 'mo', 'mia', 'operator'),
  /** How many revisions old their page is. */
  behind: fc.constantFrom(0, 0, 0, 0, 1, 2),
});
const stories = fc.record({ moderated: fc.boolean(), steps: fc.array(step, { minLength: 25, maxLength: 40 }) });

const DRAFT = {
  state: 'pending',
  latestRevisionId: 'r0',
  approvedRevisionId: null,
  publishedRevisionId: null,
  unpublishedRevisionId: null,
  discardedRevisionIds: [],
  discardedTimes: {},
  submitted: false,
  blockedBy: null,
  chosenAt: null,
  publishAt: null,
  publishedAt: null,
};

/** Plays a story, with the editor and the publisher in a line each, and shows `check` every step. */
function play({ moderated, steps }, check) {
  let post = DRAFT;
  const revisions = ['r0'];
  let lastDecision = null;
  for (const { act, who, behind } of steps) {
    const isAuthor = who === 'ana' || (!moderated && who !== 'operator');
    const by = isAuthor ? person('author', 'ana', moderated) : who === 'operator' ? OPERATOR : person('moderator', who);
    const before = post;
    let [action, context, result] = [act, null, null];
    if (act === 'edit' && !denialReason(post, by)) {
      revisions.push(`r${revisions.length}`);
      post = { ...post, latestRevisionId: revisions.at(-1), submitted: post.submitted && !by.isAuthor };
    } else if (act === 'clock' && post.approvedRevisionId) {
      post = { ...post, state: 'published', publishedRevisionId: post.approvedRevisionId, publishedAt: LATER };
    } else if (act !== 'edit' && act !== 'clock') {
      const onPage = behind ? revisions.at(-behind - 1) : post.latestRevisionId;
      const chosen = {
        restore: post.discardedRevisionIds.at(-behind - 1),
        'publish again': post.unpublishedRevisionId,
        'call-off': post.approvedRevisionId,
      };
      action = act === 'schedule' || act === 'publish again' ? 'publish' : act;
      context = { revisionId: chosen[act] ?? onPage ?? 'r0', state: post.state };
      context.undoesOwnDiscard = lastDecision === `${by.identity} discard ${context.revisionId}`;
      if (act === 'schedule') context.at = LATER;
      result = evaluateAction(post, action, by, context, true);
      if (result.outcome === 'decided') post = { ...post, ...result.changes };
      if (result.decision) lastDecision = `${by.identity} ${result.decision} ${result.revisionId}`;
      if (result.decision === 'publish') post = { ...post, publishAt: post.chosenAt };
      if (!post.approvedRevisionId) post = { ...post, publishedRevisionId: null };
    }
    check({ before, after: post, act, action, by, context, decision: result?.decision });
  }
}

/** `check` says whether the step was of the kind that it is about, so that no property holds for lack of cases. */
function always(makeCheck) {
  let cases = 0;
  const property = fc.property(stories, (story) => {
    const check = makeCheck(story);
    play(story, (event) => void (check(event) && cases++));
  });
  fc.assert(property, { numRuns: 1500 });
  expect(cases).toBeGreaterThan(40);
}

const standing = ({ approvedRevisionId, publishedRevisionId, publishAt, blockedBy }) => [
  approvedRevisionId,
  publishedRevisionId,
  publishAt,
  blockedBy,
];

it('lets no action on a waiting change touch what is approved or live', () => {
  always(() => ({ before, after, act }) => {
    if (!versionsOf(before).change || !['edit', 'reject', 'discard', 'withdraw', 'restore'].includes(act)) return false;
    expect(standing(after)).toEqual(standing(before));
    if (before.approvedRevisionId) expect(after.state).toBe(before.state);
    const { live, scheduled } = versionsOf(before);
    return live && scheduled && after !== before;
  });
});

it('calls off a scheduled change, and leaves the live version and a waiting change', () => {
  always(() => ({ before, after, act }) => {
    const { live, scheduled } = versionsOf(before);
    if (act !== 'call-off' || !live || !scheduled) return false;
    expect(versionsOf(after)).toMatchObject({ live, scheduled: null, change: before.latestRevisionId });
    expect(after.state).toBe('published');
    return true;
  });
});

it('puts back what was live, and leaves the change waiting', () => {
  always(() => {
    let [wasLive, calledOff] = [null, false];
    return ({ before, after, decision, act, by }) => {
      // Whoever calls someone else's post off can put back only that version.
      if (decision === 'unpublish') calledOff = !before.publishedRevisionId && (calledOff || !by.isAuthor);
      wasLive = before.publishedRevisionId ?? wasLive;
      if (act !== 'publish again' || decision !== 'publish' || !wasLive || before.state !== 'unpublished') return false;
      if (calledOff) return false;
      expect([after.approvedRevisionId, after.latestRevisionId]).toEqual([wasLive, before.latestRevisionId]);
      return wasLive !== before.latestRevisionId;
    };
  });
});

it('leaves a way back to whatever a decision sets aside', () => {
  const reachable = (post) => [
    post.latestRevisionId,
    post.approvedRevisionId,
    post.publishedRevisionId,
    post.unpublishedRevisionId,
    ...post.discardedRevisionIds,
  ];
  always(() => ({ before, after, decision }) => {
    if (!decision) return false;
    // A yes replaces the version that had the last one.
    const replaced = decision === 'publish' ? [before.approvedRevisionId, before.unpublishedRevisionId] : [];
    const { live, scheduled, unpublished } = versionsOf(before);
    const work = [before.latestRevisionId, live, scheduled, unpublished, ...before.discardedRevisionIds];
    expect(work.filter((id) => id && !replaced.includes(id) && !reachable(after).includes(id))).toEqual([]);
    for (const revisionId of after.discardedRevisionIds) {
      const author = after.blockedBy ? OPERATOR : person('author', 'ana');
      expect(evaluateAction(after, 'restore', author, { revisionId }, true).changes.latestRevisionId).toBe(revisionId);
    }
    return after.discardedRevisionIds.length > 1;
  });
});

it('approves only what someone who may has said yes to, since it was last taken back', () => {
  always(({ moderated }) => {
    const saidYes = new Set();
    return ({ before, after, action, by, context }) => {
      if (action === 'publish' && (by.role !== 'author' || !moderated)) saidYes.add(context.revisionId);
      if (action === 'unpublish' && before.approvedRevisionId) saidYes.clear();
      if (action === 'call-off') saidYes.delete(versionsOf(before).scheduled);
      expect([null, ...saidYes]).toEqual(expect.arrayContaining([after.approvedRevisionId, after.publishedRevisionId]));
      return after.publishedRevisionId;
    };
  });
});

it('lets a moderator approve only what was offered since its author last took the post back', () => {
  always(({ moderated }) => {
    const offered = new Set();
    return ({ before, after, act, by, context, decision }) => {
      if (!moderated) return false;
      if (by.isAuthor && ['reject', 'unpublish'].includes(decision)) offered.clear();
      if (decision === 'submit' || (decision === 'publish' && by.role === 'operator')) offered.add(context.revisionId);
      if (!by.isAuthor && (act === 'edit' || decision === 'restore') && after !== before)
        offered.add(after.latestRevisionId);
      if (decision !== 'publish' || by.role !== 'moderator') return false;
      expect([...offered]).toContain(context.revisionId);
      return before.publishedAt;
    };
  });
});

it('gives a change its time back with it', () => {
  always(() => ({ before, after, decision, context }) => {
    if (decision !== 'discard' || !before.chosenAt) return false;
    const { changes } = evaluateAction(after, 'restore', OPERATOR, context, true);
    expect(changes.chosenAt).toEqual(before.chosenAt);
    return after.chosenAt === null;
  });
});

it('shows a moderator nothing that the author wrote and kept back, and nothing after a withdrawal', () => {
  always(({ moderated }) => {
    const keptBack = new Set(['r0']);
    return ({ before, after, act, action, by, context, decision }) => {
      if (!moderated) return false;
      if (act === 'edit' && by.isAuthor && after !== before) keptBack.add(after.latestRevisionId);
      if (action === 'publish' && by.role !== 'moderator') keptBack.delete(context.revisionId);
      const visible = visibleRevisionIds(after, person('moderator', 'mo'));
      expect(visible.filter((id) => keptBack.has(id))).toEqual([]);
      if (by.isAuthor && ['reject', 'unpublish'].includes(decision)) expect(visible).toEqual([]);
      if (decision === 'withdraw') expect(visible).not.toContain(after.latestRevisionId);
      return visible.length > 0 && keptBack.has(after.latestRevisionId);
    };
  });
});

it('says of a second tap that it is done', () => {
  always(() => ({ after, action, by, context, decision }) => {
    if (!decision) return false;
    expect(evaluateAction(after, action, by, context, true)).toEqual({ outcome: 'unchanged' });
    return true;
  });
});
