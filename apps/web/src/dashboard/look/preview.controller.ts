import { Controller, Get, Param, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { validate as isId } from 'uuid';
import { LOOKS } from '#libs/blogs';
import { PublishedPostRepository } from '#libs/posts';
import { html, type Html } from '#libs/rendering';
import { Storage } from '#libs/storage';
import { listPage, POSTS_PER_PAGE } from '../../blog/list-page.js';
import { PostListLoader } from '../../blog/post-list-loader.js';
import { postPage } from '../../blog/post-page.js';
import { sendIcon, sendRendition } from '../../http/send-media.js';
import { asset } from '../../pages/assets.js';
import type { BlogSite } from '../../sites/blog-site.js';
import { SiteResolver } from '../../sites/site-resolver.js';
import { type Member, Requires, SignedIn } from '../access.js';
import { ownerPath } from '../owner/owner-components.js';
import { notInDashboard } from '../refusal.js';
import { choiceName, choiceNamed, LOOK_PAGES, type LookChoice, previewRoot } from './look-choice.js';
import { LOOK_WORDS } from './look-page.js';

const cacheControl = 'private, no-cache';

/**
 * The home page and the posts in a look that is not saved. It serves their photos too, since the blog may ask for a
 * password or be at another domain. Its pages have the blog's own CSS, and so must hold no form with a token.
 */
@Controller(`${LOOK_PAGES}/preview/:choice`)
@Requires('owner')
export class LookPreviewController {
  constructor(
    private readonly siteResolver: SiteResolver,
    private readonly postLists: PostListLoader,
    private readonly posts: PublishedPostRepository,
    private readonly storage: Storage,
  ) {}

  @Get(['', 'from/:from'])
  async home(@SignedIn() member: Member, @Res() reply: FastifyReply, @Param('from') from?: string): Promise<void> {
    const site = await this.siteFor(member, reply);
    const list = await this.postLists.page(site, {}, from, POSTS_PER_PAGE);
    if (!list) throw notInDashboard();
    listPage(site, list, { title: null, path: '' }).sendUncached(reply);
  }

  @Get('posts/:post')
  async post(@SignedIn() member: Member, @Res() reply: FastifyReply, @Param('post') slug: string): Promise<void> {
    const site = await this.siteFor(member, reply);
    const post = await this.posts.bySlug(site.blog.id, slug.normalize());
    if (!post) throw notInDashboard();
    postPage(site, post, post.isPage ? {} : await this.posts.neighbours(site.blog.id, post.place)).sendUncached(reply);
  }

  @Get('media/:id/:name')
  async media(
    @SignedIn() { blog }: Member,
    @Res() reply: FastifyReply,
    @Param() { id, name }: { id: string; name: string },
  ): Promise<void> {
    if (id === 'icon') return sendIcon(reply, this.storage, { blog, name, cacheControl });
    const media = isId(id) && (await this.posts.media(blog.id, id));
    if (!media) throw notInDashboard();
    await sendRendition(reply, this.storage, { media, name, cacheControl });
  }

  /** Any other link leads to the blog itself. */
  @Get('*')
  async leave(@SignedIn() member: Member, @Res() reply: FastifyReply): Promise<void> {
    await reply.redirect((await this.siteResolver.of(member.blog)).url + pathInPreview(reply), 303);
  }

  private async siteFor(member: Member, reply: FastifyReply): Promise<BlogSite> {
    const choice = choiceNamed((reply.request.params as { choice: string }).choice);
    if (!choice) throw notInDashboard();
    const site = await this.siteResolver.of(member.blog);
    return {
      ...site,
      blog: { ...site.blog, ...choice },
      root: previewRoot(member, choice),
      // A read-only token may not learn the address of a private feed.
      keys: null,
      footerExtras: null,
      preview: { banner: previewBar(member, choice, pathInPreview(reply)), css: asset('look-preview.css') },
    };
  }
}

function pathInPreview({ request }: FastifyReply): string {
  return request.url.replace(/^.*?\/look\/preview\/[^/?]*\/?/, '');
}

function previewBar(member: Member, choice: LookChoice, path: string): Html {
  const { t } = member;
  const looks = LOOKS.map(
    (look) =>
      html`<a href="${previewRoot(member, { ...choice, look })}${path}"${look === choice.look && html` aria-current="true"`}>${t(LOOK_WORDS[look].label)}</a>`,
  );
  return html`<aside class="preview-bar" lang="${t.language}" dir="${t.direction}" aria-labelledby="preview-title">
<p id="preview-title">${t('look.preview.title')}</p>
<div class="preview-looks">${looks}</div>
<a class="preview-choose" href="${ownerPath(member, 'look')}?choice=${choiceName(choice)}">${t('look.preview.chooseButton')}</a>
</aside>`;
}
