import type { PostList } from '#libs/posts';
import { html } from '#libs/rendering';
import type { RenderedDocument } from '../http/rendered-document.js';
import { localeOf } from '../pages/locale.js';
import { type BlogPage, blogPage } from '../sites/blog-page.js';
import { pagePath, type BlogSite } from '../sites/blog-site.js';
import { postCards } from './post-cards.js';
import { pager } from './pager.js';
import { linkPreviewPicture } from './link-preview-picture.js';

export const POSTS_PER_PAGE = 15;

/** The home page, a tag or a month. `path` is where the list starts, and the home page has no `title`. */
export function listPage(
  site: BlogSite,
  list: PostList,
  page: Pick<BlogPage, 'title' | 'head'> & { path: string },
): RenderedDocument {
  const { blog, root } = site;
  const { title, path } = page;
  const opensBlog = title === null && !list.newer;
  const tagline = opensBlog ? blog.description : '';
  const shown = postCards(site, list.posts, opensBlog);
  const href = (from: string | null): string | null => from && root + pagePath(path, from);
  const main = html`<div class="h-feed">
${title === null ? html`<data class="p-name" value="${blog.title}"></data>` : html`<div class="heading"><h1 class="p-name" dir="auto">${title}</h1></div>`}
${tagline && html`<data class="p-summary" value="${tagline}"></data>`}
${list.posts.length === 0 ? html`<p class="note">${localeOf(blog).t('blog.empty')}</p>` : shown.html}
</div>
${pager(site, { href: href(list.newer) }, { href: href(list.older) })}`;
  return blogPage(site, {
    ...page,
    path: pagePath(path, list.newer && (list.sortKeys[0] ?? null)),
    picture: linkPreviewPicture(site, list.posts),
    tagline,
    main,
    css: shown.css,
  });
}
