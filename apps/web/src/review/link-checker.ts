import { Injectable } from '@nestjs/common';
import { BlogRepository } from '#libs/blogs';
import { NoticeRepository, reviewUrl } from '#libs/notices';
import { noticeActor, PostRepository, RoleResolver } from '#libs/posts';
import { Settings } from '#libs/settings';
import { RateLimiter } from '#libs/tokens';
import { GUESS_WINDOW_SECONDS, InvalidLinkError } from './invalid-link.filter.js';
import type { ReviewAccess } from './review.js';

/** Finds the post that a notice's link opens, and its holder's role. */
@Injectable()
export class LinkChecker {
  /** Good links are not counted: behind a proxy, a guesser would lock everyone out. */
  private readonly wrongLinks: RateLimiter;

  constructor(
    private readonly notices: NoticeRepository,
    private readonly posts: PostRepository,
    private readonly blogs: BlogRepository,
    private readonly roles: RoleResolver,
    private readonly settings: Settings,
  ) {
    this.wrongLinks = new RateLimiter(settings.wrongLinkLimit, GUESS_WINDOW_SECONDS);
  }

  async open(token: string, client: string): Promise<ReviewAccess> {
    const notice = await this.notices.byLink(token);
    const post = notice && (await this.posts.find(notice.postId));
    if (!notice || !post) throw new InvalidLinkError(this.wrongLinks.consume(client) ? 'too-many' : 'unknown');
    const actor = noticeActor(notice, 'link');
    const by = await this.roles.resolve(post, actor);
    if ((await this.blogs.get(post.blogId)).deleteAt) throw new InvalidLinkError('unknown');
    if (!by) throw new InvalidLinkError('ended');
    return { path: new URL(reviewUrl(this.settings.publicUrl, token)).pathname, post, actor, by, session: null };
  }
}
