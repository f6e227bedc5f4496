import { Injectable } from '@nestjs/common';
import { SenderRepository } from '#libs/blogs';
import { newId } from '#libs/database';
import { storedEnglish, storeMessage } from '#libs/i18n';
import { privateDetailsIn } from '#libs/private-details';
import { figuresOf } from '#libs/rendering';
import type { WorkOrigin } from '#libs/work';
import { ReviewRequester } from '../review/review-requester.js';
import { BY_RULE } from '../audit/decision.js';
import { DecisionRepository } from '../audit/decision.repository.js';
import { DecisionService } from '../review/decision.service.js';
import { type Photo, PhotoRepository } from '../photos/index.js';
import type { Post } from '../post.js';
import { PostRepository } from '../post.repository.js';
import type { Revision, RevisionContent } from '../revision.js';
import { type MailProvenance, whenReadyForNewPost, whenReadyForReplay } from './when-ready.js';
import { PhotoWordsService } from './photo-words.service.js';
import { photosFinished, isEmptyPost } from './readiness.js';
import { RevisionService } from './revision.service.js';
import { contentWithoutTokens } from './without-tokens.js';

export type PostOrigin = Pick<Post, 'blogId' | 'mailId' | 'senderId' | 'author'>;

/** Creates a post and takes it to review. Call these inside the step's transaction. */
@Injectable()
export class DraftService {
  constructor(
    private readonly posts: PostRepository,
    private readonly photos: PhotoRepository,
    private readonly senders: SenderRepository,
    private readonly revisionService: RevisionService,
    private readonly reviewRequester: ReviewRequester,
    private readonly decisionService: DecisionService,
    private readonly decisions: DecisionRepository,
    private readonly photoWords: PhotoWordsService,
  ) {}

  /** Makes the mail's post, or a new revision of the one that it has. Returns the post's id. */
  async create(
    origin: PostOrigin,
    parsed: RevisionContent,
    workOrigin: WorkOrigin,
    provenance: MailProvenance = {},
  ): Promise<string> {
    const existing = await this.posts.findByMail(origin.mailId);
    if (!existing) return this.createFirst(origin, parsed, workOrigin, provenance);
    await this.replay(existing.id, contentWithoutTokens(parsed), workOrigin, provenance);
    await this.advanceIfReady(existing.id, workOrigin);
    return existing.id;
  }

  /** For a mail that is known to have no post. The database refuses a second. */
  async createFirst(
    origin: PostOrigin,
    parsed: RevisionContent,
    workOrigin: WorkOrigin,
    provenance: MailProvenance,
  ): Promise<string> {
    const content = contentWithoutTokens(parsed);
    const [postId, id, whenReady] = [newId(), newId(), whenReadyForNewPost(provenance, content)];
    const hasPhotos = figuresOf(content.blocks).length > 0;
    const post = await this.posts.add({
      ...origin,
      ...(hasPhotos ? { state: 'processing', whenReady } : readyState(whenReady)),
      id: postId,
      title: content.title,
      datedAt: content.datedAt,
      latestRevisionId: id,
      imported: provenance.imported ?? false,
      authentication: provenance.authentication ? storeMessage(provenance.authentication.summary) : null,
      unverified: provenance.authentication?.verdict === 'unverified',
    });
    await this.addRevision({ postId, id }, content, workOrigin, { held: whenReady === 'hold' });
    // Nobody else sees the post until this transaction commits, so it needs no lock and no second reading.
    const revision = { ...content, id, postId, createdAt: post.createdAt };
    if (hasPhotos) await this.advance(post, revision, await this.photos.ofPost(postId), workOrigin);
    else await this.onReady({ state: 'processing', whenReady }, post, revision, [], workOrigin);
    return postId;
  }

  /** Called as each photo finishes. The lock lets exactly one of the last two see that both have. */
  advanceIfReady(postId: string, workOrigin: WorkOrigin): Promise<void> {
    return this.posts.withLock(postId, async (post) => {
      if (!post.whenReady) return this.offerWordsAfterEdit(post);
      await this.advance(post, await this.posts.latestRevision(post), await this.photos.ofPost(postId), workOrigin);
    });
  }

  private async advance(before: Post, revision: Revision, photos: Photo[], workOrigin: WorkOrigin): Promise<void> {
    if (!photosFinished(revision, photos)) return;
    const changes = isUndecided(before) ? readyState(before.whenReady) : { whenReady: null };
    const post = await this.posts.update(before, { ...changes, remindedAt: null });
    await this.onReady(before, post, revision, photos, workOrigin);
  }

  private async onReady(
    before: Pick<Post, 'state' | 'whenReady'>,
    post: Post,
    revision: Revision,
    photos: Photo[],
    workOrigin: WorkOrigin,
  ): Promise<void> {
    const { whenReady } = before;
    const isNew = before.state === 'processing';
    if (post.state === 'held' && isUndecided(before))
      await this.decisions.record(post, 'hold', BY_RULE, storedEnglish(post.authentication ?? ''));
    if (whenReady === 'hold') return;
    const maySkipReview =
      whenReady === 'trust' && !isEmptyPost(revision, photos) && privateDetailsIn(revision).length === 0;
    if (maySkipReview && (await this.publishOnTrust(post))) return this.photoWords.passOver(revision, photos);
    const offered = await this.photoWords.offer(post, revision, photos);
    if (whenReady !== 'wait')
      await this.reviewRequester.askNextReviewers(offered, isNew ? 'new' : 'changed', workOrigin);
  }

  /** For photos that came in through the editor, whose author is on the page and gets no notice. */
  private async offerWordsAfterEdit(post: Post): Promise<void> {
    const photos = await this.photos.ofPost(post.id);
    if (!photos.some(({ words }) => words)) return;
    const revision = await this.posts.latestRevision(post);
    if (photosFinished(revision, photos)) await this.photoWords.offer(post, revision, photos);
  }

  /** Trust replaces only the author's consent, so a blog's moderators are still asked. */
  private async publishOnTrust({ id, senderId, author, latestRevisionId: revisionId }: Post): Promise<boolean> {
    if (!senderId || !(await this.senders.withAddress(senderId, author))?.trusted) return false;
    const { outcome } = await this.decisionService.decide(id, 'publish', { how: 'trust', who: author }, { revisionId });
    return outcome === 'decided';
  }

  /** A held post may be forged, so no decoder sees its photos until an operator releases it. */
  private async addRevision(
    ids: { postId: string; id: string },
    content: RevisionContent,
    workOrigin: WorkOrigin,
    { held }: { held: boolean },
  ): Promise<void> {
    await (held ? this.posts.addRevision({ ...content, ...ids }) : this.revisionService.add(ids, content, workOrigin));
  }

  private replay(
    postId: string,
    content: RevisionContent,
    workOrigin: WorkOrigin,
    provenance: MailProvenance,
  ): Promise<void> {
    return this.posts.withLock(postId, async (before) => {
      const id = newId();
      await this.addRevision({ postId, id }, content, workOrigin, { held: before.state === 'held' });
      const post = await this.posts.update(before, {
        latestRevisionId: id,
        title: content.title,
        submitted: false,
        authentication: provenance.authentication
          ? storeMessage(provenance.authentication.summary)
          : before.authentication,
        whenReady: whenReadyForReplay(before, provenance),
      });
      await this.decisions.record(post, 'edit', { ...BY_RULE, how: 'replay' });
    });
  }
}

function isUndecided({ state }: Pick<Post, 'state'>): boolean {
  return state === 'processing' || state === 'pending' || state === 'expired';
}

/** Of an undecided post whose photos are finished. */
function readyState(whenReady: Post['whenReady']): Pick<Post, 'state' | 'whenReady'> {
  return { state: whenReady === 'hold' ? 'held' : 'pending', whenReady: null };
}
