import { Injectable } from '@nestjs/common';
import { BlogRepository, LanguageResolver, postUrl, SenderRepository } from '#libs/blogs';
import { NoticeRepository, reviewUrl } from '#libs/notices';
import { AttentionRepository, outageWarnings } from '#libs/owners';
import {
  type Actor,
  noticeActor,
  authorNameOf,
  type ActorRole,
  DecisionRepository,
  deletionTimeOf,
  PhotoRepository,
  type Post,
  PostRepository,
  RoleResolver,
} from '#libs/posts';
import { Settings } from '#libs/settings';
import { RateLimiter } from '#libs/tokens';
import { InvalidLinkError, GUESS_WINDOW_SECONDS } from './invalid-link.filter.js';
import type { Review } from './review.js';
import { VersionLoader } from './version-loader.js';

/** Loads what the holder of a review link may see. It never writes. */
@Injectable()
export class ReviewLoader {
  /** Good links are not counted: behind a proxy, a guesser would lock everyone out. */
  private readonly wrongLinks: RateLimiter;

  constructor(
    private readonly notices: NoticeRepository,
    private readonly posts: PostRepository,
    private readonly versionLoader: VersionLoader,
    private readonly photos: PhotoRepository,
    private readonly roles: RoleResolver,
    private readonly decisions: DecisionRepository,
    private readonly blogs: BlogRepository,
    private readonly senders: SenderRepository,
    private readonly languages: LanguageResolver,
    private readonly attention: AttentionRepository,
    private readonly settings: Settings,
  ) {
    this.wrongLinks = new RateLimiter(settings.wrongLinkLimit, GUESS_WINDOW_SECONDS);
  }

  async authorise(token: string, client: string): Promise<{ post: Post; actor: Actor; by: ActorRole }> {
    const notice = await this.notices.byLink(token);
    const post = notice && (await this.posts.find(notice.postId));
    if (!notice || !post) throw new InvalidLinkError(this.wrongLinks.consume(client) ? 'too-many' : 'unknown');
    const actor = noticeActor(notice, 'link');
    const by = await this.roles.resolve(post, actor);
    if (!by) throw new InvalidLinkError('ended');
    return { post, actor, by };
  }

  async load(token: string, client: string): Promise<Review> {
    const { post, actor, by } = await this.authorise(token, client);
    const { publicUrl } = this.settings;
    const [blog, photos, lastDecision, sender] = await Promise.all([
      this.blogs.get(post.blogId),
      this.photos.ofPost(post.id),
      this.decisions.findLatest(post.id),
      post.senderId ? this.senders.find(post.blogId, post.senderId) : null,
    ]);
    return this.versionLoader.load({
      path: new URL(reviewUrl(publicUrl, token)).pathname,
      actor,
      by,
      t: await this.languages.translatorFor(blog, actor.who),
      blog,
      post,
      photos,
      lastDecision,
      authorName: authorNameOf(sender?.name),
      publicUrl: post.publishedRevisionId && post.slug ? postUrl(publicUrl, blog, post.slug) : null,
      deletionTime: deletionTimeOf(post, this.settings),
      outages: outageWarnings(await this.attention.outagesOf(blog.id)),
    });
  }
}
