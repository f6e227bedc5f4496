import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { ModeratorRepository, SenderRepository } from '#libs/blogs';
import { operatorActor, PostDeleter } from '#libs/posts';
import { needs } from '#test/needs';
import { ANA, type Desk, holder, MIA, MO, openDesk, photosToAdd } from '#test/review-desk';

needs('postgres')('deciding', () => {
  let desk: Desk;
  beforeAll(async () => void (desk = await openDesk()));
  afterAll(() => desk.close());

  const outcomes = (results) => results.map(({ outcome }) => outcome).sort();
  const inAnHour = () => new Date(Date.now() + 3_600_000);

  it.each([
    ['on the page', () => holder(ANA), []],
    ['through the API', operatorActor, []],
    ['by reply', () => holder(ANA, 'reply'), [{ kind: 'published', to: ANA, cause: 'reply' }]],
  ])('tells the author of a post published %s only what they have not seen', async (_, actor, told) => {
    const post = await (await desk.newBlog()).draft();
    await post.decide('publish', actor());
    await post.runPublisher();
    expect((await post.runPublisher()).state).toBe('published');
    expect((await post.notices()).slice(1)).toEqual(told);
  });

  it('publishes at the set time, and only then tells the author', async () => {
    const post = await (await desk.newBlog()).draft();
    await post.decide('publish', holder(ANA), { at: inAnHour() });
    expect((await post.runPublisher()).state).toBe('approved');
    expect(await post.notices()).toHaveLength(1);
    await desk.database.rows(`UPDATE posts SET publish_at = now() WHERE id = $1`, [post.id]);
    expect((await post.runPublisher()).state).toBe('published');
    expect((await post.notices()).at(-1)).toEqual({ kind: 'published', to: ANA, cause: 'schedule' });
  });

  it('keeps the set time when the post is edited and approved again', async () => {
    const [post, at] = [await (await desk.newBlog()).draft(), inAnHour()];
    await post.decide('publish', holder(ANA), { at });
    await post.edit(holder(ANA), { title: 'Mended' });
    await post.decide('publish', holder(ANA));
    expect(await post.runPublisher()).toMatchObject({ state: 'approved', publishAt: at });
  });

  it('lets the author change their mind, but not with a form from before', async () => {
    const post = await (await desk.newBlog()).draft();
    await post.decide('reject', holder(ANA));
    expect((await post.decide('publish', holder(ANA), { state: 'pending' })).outcome).toBe('stale');
    expect((await post.decide('publish', holder(ANA), { state: 'rejected' })).outcome).toBe('decided');
  });

  it('drops only the changes when those of a published post are rejected', async () => {
    const post = await (await desk.newBlog()).draft();
    await post.decide('publish', holder(ANA));
    const { latestRevisionId } = await post.runPublisher();
    await post.edit(holder(ANA), { title: 'Oops' });
    await post.decide('reject', holder(ANA));
    expect(await post.runPublisher()).toMatchObject({ state: 'published', title: 'Lisbon', latestRevisionId });
  });

  it('takes nothing from a stranger, or from a sender who was removed and allowed again', async () => {
    const { draft, blog, sender } = await desk.newBlog();
    const post = await draft();
    expect((await post.decide('publish', holder('eve@example.org'))).outcome).toBe('impossible');
    await desk.get(SenderRepository).remove(sender);
    await desk.get(SenderRepository).add(blog.id, [ANA]);
    expect((await post.decide('publish', holder(ANA))).outcome).toBe('impossible');
    expect((await post.edit(holder(ANA), { title: 'No' })).outcome).toBe('impossible');
  });

  it('does not trust a sender whom the settings made, and names the setting', async () => {
    const senders = desk.get(SenderRepository);
    const ana = await senders.findAllowed(desk.blog.id, ANA);
    await expect(senders.update(ana, { trusted: true })).rejects.toThrow('MAILROLL_SENDERS');
  });

  describe('with moderators', () => {
    it('asks them instead of the author, who hears once it is published', async () => {
      const post = await (await desk.newBlog({ moderation: 'instead' })).draft();
      await post.decide('publish', holder('Mo+blog@Example.org'));
      await post.runPublisher();
      expect(await post.notices()).toEqual([
        { kind: 'review', to: MO, role: 'moderator', cause: 'new' },
        { kind: 'review', to: MIA, role: 'moderator', cause: 'new' },
        { kind: 'published', to: ANA, cause: 'moderator' },
      ]);
    });

    it('asks them after the author, and keeps the time that the author picked', async () => {
      const [post, at] = [await (await desk.newBlog({ moderation: 'after' })).draft(), inAnHour()];
      expect((await post.decide('publish', holder(MO))).outcome).toBe('impossible');
      await post.decide('publish', holder(ANA), { at });
      expect(await post.runPublisher()).toMatchObject({ state: 'pending', approvedRevisionId: null });
      expect(await post.notices()).toMatchObject([{ to: ANA }, { to: MO }, { to: MIA }]);
      await post.decide('publish', holder(MIA));
      expect(await post.runPublisher()).toMatchObject({ state: 'approved', publishAt: at });
    });

    it('needs no second person when the author is one of them', async () => {
      const post = await (await desk.newBlog({ moderation: 'after', moderators: [ANA, MO] })).draft();
      await post.decide('publish', holder(ANA));
      expect((await post.runPublisher()).state).toBe('published');
    });

    it('gives the author the reason for a rejection, which no other moderator overturns', async () => {
      const post = await (await desk.newBlog({ moderation: 'instead' })).draft();
      await post.decide('reject', holder(MO), { reason: 'Too dark' });
      expect((await post.notices()).at(-1)).toEqual({ kind: 'rejected', to: ANA, what: 'post', reason: 'Too dark' });
      expect((await post.decide('publish', holder(MIA))).outcome).toBe('impossible');
    });

    it('sends an author’s later edit back to them', async () => {
      const post = await (await desk.newBlog({ moderation: 'instead' })).draft();
      await post.decide('publish', holder(MO));
      const { publishedRevisionId } = await post.runPublisher();
      await post.edit(holder(ANA), { title: 'Changed' });
      await post.decide('publish', holder(ANA));
      expect(await post.runPublisher()).toMatchObject({ publishedRevisionId });
      expect((await post.notices()).at(-1)).toEqual({ kind: 'review', to: MIA, role: 'moderator', cause: 'changed' });
    });

    it('makes a takedown stick, even once the blog has no moderators', async () => {
      const { draft, blog } = await desk.newBlog({ moderation: 'instead' });
      const post = await draft();
      await post.decide('publish', holder(MO));
      await post.runPublisher();
      await post.decide('unpublish', holder(MIA));
      for (const one of await desk.get(ModeratorRepository).ofBlog(blog.id))
        await desk.get(ModeratorRepository).remove(one);
      await post.decide('reject', holder(ANA));
      await post.replay();
      expect((await post.edit(holder(ANA), { title: 'Again' })).outcome).toBe('impossible');
      expect((await post.decide('publish', holder(ANA))).outcome).toBe('impossible');
      expect((await post.runPublisher()).state).toBe('unpublished');
    });

    it('does not let them publish what the author withdrew', async () => {
      const post = await (await desk.newBlog({ moderation: 'instead' })).draft();
      await post.decide('reject', holder(ANA));
      expect((await post.decide('publish', holder(MO))).outcome).toBe('impossible');
    });

    it('does not revive the links of one who is named again', async () => {
      const post = await (await desk.newBlog({ moderation: 'instead' })).draft();
      const fromBefore = { ...holder(MO), since: new Date(Date.now() - 60_000) };
      expect((await post.decide('publish', fromBefore)).outcome).toBe('impossible');
    });
  });

  describe('at the same moment', () => {
    const ROUNDS = 12;

    it('publishes once for many taps', async () => {
      const post = await (await desk.newBlog()).draft();
      const taps = await Promise.all([1, 2, 3, 4].map(() => post.decide('publish', holder(ANA), { state: 'pending' })));
      expect(outcomes(taps)).toEqual(['decided', 'unchanged', 'unchanged', 'unchanged']);
      expect(await post.trail()).toHaveLength(1);
    });

    it('lets only the first of two moderators decide', async () => {
      const { draft } = await desk.newBlog({ moderation: 'instead' });
      for (let round = 0; round < ROUNDS; round++) {
        const post = await draft();
        const [yes, no] = await Promise.all([post.decide('publish', holder(MO)), post.decide('reject', holder(MIA))]);
        expect(outcomes([yes, no])).toEqual(['decided', 'impossible']);
        expect((await post.runPublisher()).state).toBe(yes.outcome === 'decided' ? 'published' : 'rejected');
      }
    });

    it('never publishes an edit that slips in beside the yes', async () => {
      const { draft } = await desk.newBlog();
      for (let round = 0; round < ROUNDS; round++) {
        const post = await draft();
        const { latestRevisionId: revisionId } = await post.read();
        const [yes] = await Promise.all([
          post.decide('publish', holder(ANA), { revisionId }),
          post.edit(operatorActor(), { title: 'Unseen' }),
        ]);
        expect((await post.runPublisher()).publishedRevisionId).toBe(yes.outcome === 'decided' ? revisionId : null);
      }
    });

    it('leaves a post off the blog that is unpublished while the publisher runs', async () => {
      const { draft } = await desk.newBlog();
      for (let round = 0; round < ROUNDS; round++) {
        const post = await draft();
        await post.decide('publish', holder(ANA));
        await Promise.all([post.runPublisher(), post.decide('unpublish', holder(ANA))]);
        expect(await post.runPublisher()).toMatchObject({ state: 'unpublished', publishedRevisionId: null });
      }
    });

    it('keeps one of two edits of the same revision, and turns a photo once for a double tap', async () => {
      const photos = photosToAdd(1);
      const post = await (await desk.newBlog()).draft(photos);
      await post.finishPhotos();
      const both = async (one, other) => {
        const options = { baseRevisionId: (await post.read()).latestRevisionId };
        return outcomes(await Promise.all([one, other].map((edit) => post.edit(holder(ANA), edit, options))));
      };
      expect(await both({ title: 'One' }, { title: 'Other' })).toEqual(['edited', 'stale']);
      const turn = { figures: { [photos.parts[0].id]: { turn: 1 } } };
      expect(await both(turn, turn)).toEqual(['edited', 'unchanged']);
    });

    it('deletes a post while its photos finish, with no deadlock', async () => {
      const { draft } = await desk.newBlog();
      for (let round = 0; round < ROUNDS; round++) {
        const post = await draft(photosToAdd(3));
        const found = await post.read();
        const [finished, deleted] = await Promise.allSettled([
          post.finishPhotos(),
          desk.get(PostDeleter).delete(found, operatorActor()),
        ]);
        expect(deleted.status).toBe('fulfilled');
        expect(String(finished.reason)).not.toContain('deadlock');
        expect(await post.read()).toBeNull();
      }
    });
  });
});
