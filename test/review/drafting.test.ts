import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { ReviewRequester, DraftExpiryService, operatorActor } from '#libs/posts';
import { needs } from '#test/needs';
import { ANA, type Desk, FORGED, holder, MIA, MO, openDesk, photosToAdd, PROVED } from '#test/review-desk';

needs('postgres')('a draft', () => {
  let desk: Desk;
  beforeAll(async () => void (desk = await openDesk()));
  afterAll(() => desk.close());

  const askedAna = (cause = 'new') => ({ kind: 'review', to: ANA, role: 'author', cause });

  it('asks its author once, when the last of its photos finish together', async () => {
    const post = await (await desk.newBlog()).draft(photosToAdd(4));
    expect(await post.decide('publish', operatorActor())).toMatchObject({ outcome: 'impossible' });
    expect(await post.notices()).toEqual([]);
    await post.finishPhotos();
    expect((await post.read()).state).toBe('pending');
    expect(await post.notices()).toEqual([askedAna()]);
  });

  it('waits in silence when it is imported, even from a trusted sender', async () => {
    const post = await (await desk.newBlog({ trusted: true })).draft({}, { imported: true, authentication: PROVED });
    expect((await post.runPublisher()).state).toBe('pending');
    expect(await post.notices()).toEqual([]);
  });

  it('is held without a notice when DMARC failed, until an operator releases it', async () => {
    const post = await (await desk.newBlog({ moderation: 'instead' })).draft({}, { authentication: FORGED });
    await post.replay({}, {});
    expect(await post.read()).toMatchObject({
      state: 'held',
      authentication: expect.stringContaining('DMARC failed.'),
    });
    expect(await post.notices()).toEqual([]);
    await desk.get(ReviewRequester).resendLink(post.id, operatorActor());
    expect((await post.read()).state).toBe('pending');
    expect(await post.notices()).toMatchObject([{ to: MO }, { to: MIA }]);
  });

  it('tells nobody that a held post was rejected', async () => {
    const post = await (await desk.newBlog()).draft({}, { authentication: FORGED });
    await post.decide('reject', operatorActor(), { reason: 'Forged' });
    expect(await post.notices()).toEqual([]);
  });

  describe('from a trusted sender', () => {
    it('is published without review, and brings an undo link', async () => {
      const post = await (await desk.newBlog({ trusted: true })).draft(photosToAdd(1), { authentication: PROVED });
      await post.finishPhotos();
      expect((await post.runPublisher()).state).toBe('published');
      expect(await post.notices()).toEqual([{ kind: 'published', to: ANA, cause: 'trust' }]);
      expect(await post.trail()).toEqual([`publish ${ANA} trust`]);
    });

    it('waits for the time that its mail set', async () => {
      const { draft } = await desk.newBlog({ trusted: true });
      const post = await draft({ publishAt: new Date(Date.now() + 3_600_000) }, { authentication: PROVED });
      expect((await post.runPublisher()).state).toBe('approved');
    });

    it.each([
      ['is not proved to be theirs', {}, { authentication: { ...PROVED, maySkipReview: false } }],
      ['calls itself a draft', { mustReview: true }, { authentication: PROVED }],
      ['is a replay', {}, { authentication: PROVED, replayed: true }],
      [
        'holds a phone number',
        { blocks: [{ kind: 'text', html: '<p>020 7946 0958</p>' }] },
        { authentication: PROVED },
      ],
      [
        'sets a time, and has a position in its summary',
        { excerpt: 'At 46.5763, 7.9904', publishAt: new Date(Date.now() + 3_600_000) },
        { authentication: PROVED },
      ],
      ['has nothing to show', photosToAdd(1), { authentication: PROVED }],
    ])('is reviewed as usual if it %s', async (_, fields, arrival) => {
      const post = await (await desk.newBlog({ trusted: true })).draft(fields, arrival);
      await post.finishPhotos('refused');
      expect((await post.runPublisher()).state).toBe('pending');
      expect(await post.notices()).toEqual([askedAna()]);
    });

    it('is reviewed as usual if the sender has not opted in', async () => {
      const post = await (await desk.newBlog()).draft({}, { authentication: PROVED });
      expect((await post.runPublisher()).state).toBe('pending');
    });

    it('is reviewed if an operator edited it meanwhile', async () => {
      const post = await (await desk.newBlog({ trusted: true })).draft(photosToAdd(1), { authentication: PROVED });
      await post.edit(operatorActor(), { title: 'Not hers' });
      await post.finishPhotos();
      expect((await post.runPublisher()).state).toBe('pending');
    });

    it('still goes to the moderators', async () => {
      const { draft } = await desk.newBlog({ trusted: true, moderation: 'after' });
      const post = await draft({}, { authentication: PROVED });
      expect((await post.runPublisher()).state).toBe('pending');
      expect(await post.notices()).toMatchObject([{ to: MO }, { to: MIA }]);
    });
  });

  it('gets a new revision from a replay, which needs consent of its own', async () => {
    const post = await (await desk.newBlog({ trusted: true })).draft({}, { authentication: PROVED });
    const before = await post.runPublisher();
    expect(await post.replay({ title: 'Parsed anew' })).toBe(post.id);
    const after = await post.runPublisher();
    expect(after).toMatchObject({ state: 'published', publishedRevisionId: before.latestRevisionId });
    expect(after.latestRevisionId).not.toBe(before.latestRevisionId);
    expect((await post.notices()).at(-1)).toEqual(askedAna('changed'));
  });

  it('asks again about photos from a reply, once they are ready', async () => {
    const post = await (await desk.newBlog()).draft();
    await post.edit(holder(ANA, 'reply'), { add: photosToAdd(2) }, { ask: true });
    expect(await post.decide('publish', holder(ANA))).toMatchObject({ outcome: 'impossible' });
    expect(await desk.get(ReviewRequester).resendLink(post.id, holder(ANA))).toMatchObject({ outcome: 'impossible' });
    expect(await post.notices()).toHaveLength(1);
    await post.finishPhotos();
    expect(await post.notices()).toEqual([askedAna(), askedAna('changed')]);
  });

  describe('that nobody touches', () => {
    /** Moves a post's past back in time, with its notices sent. */
    async function pass(days: number, { id }: { id: string }, noticeState = 'done') {
      const back = `$2 * interval '1 day'`;
      const { database } = desk;
      await database.rows(
        `UPDATE posts SET changed_at = changed_at - ${back}, reminded_at = reminded_at - ${back} WHERE id = $1`,
        [id, days],
      );
      await database.rows(
        `UPDATE notices SET state = $3, due_at = NULL, finished_at = coalesce(finished_at, now()) - ${back} WHERE post_id = $1`,
        [id, days, noticeState],
      );
      await Promise.all([desk.get(DraftExpiryService).run(), desk.get(DraftExpiryService).run()]);
    }

    it('gets one reminder, expires after 30 days, and can be reopened', async () => {
      const post = await (await desk.newBlog()).draft();
      await pass(26.9, post);
      expect(await post.notices()).toHaveLength(1);
      await pass(0.2, post);
      await pass(2.8, post);
      expect(await post.notices()).toMatchObject([{ kind: 'review' }, { kind: 'reminder', to: ANA }]);
      expect((await post.read()).state).toBe('pending');
      await pass(0.3, post);
      expect(await post.decide('publish', holder(ANA))).toMatchObject({
        outcome: 'impossible',
        post: { state: 'expired' },
      });
      await desk.get(ReviewRequester).resendLink(post.id, holder(ANA));
      expect(await post.trail()).toEqual(['expire Mailroll rule', `reopen ${ANA} link`]);
      expect(await post.decide('publish', holder(ANA))).toMatchObject({ outcome: 'decided' });
    });

    it('starts afresh when it is edited', async () => {
      const post = await (await desk.newBlog()).draft();
      await pass(28, post);
      await post.edit(holder(ANA), { title: 'Still here' });
      await pass(10, post);
      expect((await post.read()).state).toBe('pending');
    });

    it.each([
      ['it is imported', { imported: true }, 'done', 'pending'],
      ['it is held', { authentication: FORGED }, 'done', 'held'],
      ['its notice could not be sent', {}, 'parked', 'pending'],
    ])('never expires if %s', async (_, arrival, noticeState, state) => {
      const post = await (await desk.newBlog()).draft({}, arrival);
      await pass(400, post, noticeState);
      await pass(400, post, noticeState);
      expect(await post.read()).toMatchObject({ state, remindedAt: null });
    });
  });
});
