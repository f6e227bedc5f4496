import { Injectable } from '@nestjs/common';
import { storeMessage } from '#libs/i18n';
import type { Mail } from '#libs/mails';
import { NoticeRepository } from '#libs/notices';
import { Settings } from '#libs/settings';
import { originOf } from '#libs/work';
import { BY_RULE } from '../audit/decision.js';
import { DecisionRepository } from '../audit/decision.repository.js';
import { DraftService, type PostOrigin } from '../drafts/draft.service.js';
import { RevisionService } from '../drafts/revision.service.js';
import { type MailProvenance, whenReadyForReplay } from '../drafts/when-ready.js';
import { contentWithoutTokens } from '../drafts/without-tokens.js';
import type { Post } from '../post.js';
import { PostRepository } from '../post.repository.js';
import type { RevisionContent } from '../revision.js';
import { ContentMover } from './content-mover.js';
import { contentWithout, joinContent } from './join-content.js';
import { chosenAfterJoin, sizeDenial } from './join-rules.js';
import type { JoinedMail } from './joined-mail.js';
import { JoinedMailRepository } from './joined-mail.repository.js';
import { readPartNumber } from './part-number.js';
import { seriesOf, takesPart } from './series.js';

export interface ReadMail {
  mail: Mail;
  origin: PostOrigin;
  /** Without `Fwd:`, tags and directives. */
  subject: string;
  content: RevisionContent;
  provenance: MailProvenance;
}

type NumberedMail = Omit<JoinedMail, 'postId' | 'revisionId' | 'joinedAt'> & { series: string };

interface OpenSeries {
  post: Post;
  latest: RevisionContent;
  mails: JoinedMail[];
}

/** Drafts a mail: as a post of its own, or as a part of the one that "(1/3)" and "(2/3)" make together. */
@Injectable()
export class SeriesDrafter {
  constructor(
    private readonly posts: PostRepository,
    private readonly joinedMails: JoinedMailRepository,
    private readonly mover: ContentMover,
    private readonly draftService: DraftService,
    private readonly revisionService: RevisionService,
    private readonly decisions: DecisionRepository,
    private readonly notices: NoticeRepository,
    private readonly settings: Settings,
  ) {}

  /** Call it inside the step's transaction. Returns the post's id. */
  async draft(given: ReadMail): Promise<string> {
    const read = { ...given, content: contentWithoutTokens(given.content) };
    const existing = read.mail.attempts > 1 && (await this.posts.findByMail(read.mail.id));
    if (existing) return this.posts.withLock(existing.id, (post) => this.replay(post, read));
    const { joinHours } = this.settings;
    const part = joinHours && partOf(read);
    if (!part) return this.draftAlone(read);

    await this.joinedMails.lockSeries(part.series);
    const candidates = await this.joinedMails.postsOfSeries(part.series, read.mail, joinHours);
    for (const post of await this.posts.lockAll(candidates)) {
      const mails = await this.joinedMails.ofPost(post.id);
      if (!takesPart(post, mails, { ...part, number: part.place })) continue;
      const latest = await this.posts.latestRevision(post);
      if (sizeDenial([latest, read.content], 0, this.settings)) return this.draftForReview(read);
      await this.addPart({ post, latest, mails }, part, read);
      return post.id;
    }
    return this.startSeries(part, read);
  }

  private draftAlone({ mail, origin, content, provenance }: ReadMail): Promise<string> {
    return this.draftService.createFirst(origin, content, originOf(mail), provenance);
  }

  /** A numbered mail cannot know that it will stay alone, so it skips no review either. */
  private draftForReview(read: ReadMail): Promise<string> {
    const authentication = read.provenance.authentication && {
      ...read.provenance.authentication,
      maySkipReview: false,
    };
    return this.draftAlone({ ...read, provenance: { ...read.provenance, authentication } });
  }

  private async startSeries(part: NumberedMail, read: ReadMail): Promise<string> {
    const postId = await this.draftForReview(read);
    await this.posts.withLock(postId, ({ latestRevisionId: revisionId }) =>
      this.joinedMails.save({ ...part, postId, revisionId }),
    );
    return postId;
  }

  private async addPart(
    { post, latest, mails }: OpenSeries,
    part: NumberedMail,
    { mail, content }: ReadMail,
  ): Promise<void> {
    const at = mails.filter(({ place }) => place < part.place).length;
    const joined = joinContent(latest, await this.mover.sharesOf(mails), content, { at });
    await this.joinedMails.save({ ...part, postId: post.id, revisionId: await this.mover.keepShare(post.id, content) });
    await this.notices.dropUnsentReviews(post.id);
    // Its first notice is still to come, and must not speak of a change.
    const isUnheardOf = post.state === 'pending' && !post.publishedAt && !(await this.notices.anyReviewLeft(post.id));
    const changed = await this.revise(post, joined, mail, {
      whenReady: 'ask',
      chosenAt: chosenAfterJoin([{ chosenAt: post.chosenAt }, { chosenAt: null, publishAt: content.publishAt }]),
      ...(isUnheardOf && { state: 'processing' }),
    });
    await this.decisions.record(changed, 'edit', BY_RULE, `Part ${part.place} was joined to the post.`);
    await this.draftService.advanceIfReady(post.id, originOf(mail));
  }

  /** A mail that is read again replaces its own share of the post, and no other's. */
  private async replay(post: Post, read: ReadMail): Promise<string> {
    const { mail, content, provenance } = read;
    const mails = await this.joinedMails.ofPost(post.id);
    const at = mails.findIndex(({ mailId }) => mailId === mail.id);
    const own = mails[at];
    if (own) await this.joinedMails.save({ ...own, revisionId: await this.mover.keepShare(post.id, content) });
    if (!own || mails.length === 1) return this.draftService.create(read.origin, content, originOf(mail), provenance);

    const shares = await this.mover.sharesOf(mails);
    const others = contentWithout(await this.posts.latestRevision(post), shares, [at]);
    const joined = joinContent(others, shares.toSpliced(at, 1), content, { at });
    const changed = await this.revise(post, joined, mail, { whenReady: whenReadyForReplay(post, provenance) });
    await this.decisions.record(changed, 'edit', { ...BY_RULE, how: 'replay' });
    await this.draftService.advanceIfReady(post.id, originOf(mail));
    return post.id;
  }

  private async revise(post: Post, content: RevisionContent, mail: Mail, changes: Partial<Post>): Promise<Post> {
    const latestRevisionId = await this.revisionService.add({ postId: post.id }, content, originOf(mail));
    return this.posts.update(post, { ...changes, latestRevisionId, title: content.title, submitted: false });
  }
}

/** An import has no verdict, and held mail is never joined. */
function partOf({ mail, subject, provenance: { authentication } }: ReadMail): NumberedMail | null {
  if (!authentication || authentication.verdict === 'failed') return null;
  const numbered = readPartNumber(subject);
  if (!numbered) return null;
  return {
    mailId: mail.id,
    series: seriesOf(mail, authentication.verdict, subject),
    place: numbered.number,
    total: numbered.total,
    chosenAt: null,
    authentication: storeMessage(authentication.summary),
    unverified: authentication.verdict === 'unverified',
    imported: false,
    importedAs: null,
  };
}
