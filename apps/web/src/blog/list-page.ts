import { coverOf, type PublishedPost, type Stretch } from '#libs/posts';
import { html, type HtmlValue, pictureFor } from '#libs/rendering';
import type { Document } from '../http/document.js';
import { localeOf } from '../pages/locale.js';
import { type BlogPage, blogPage } from '../sites/blog-page.js';
import { mediaUrls, pagePath, type Site } from '../sites/site.js';
import { cards } from './cards.js';

export const POSTS_A_PAGE = 15;

export interface List extends Stretch {
  posts: PublishedPost[];
}

/** The home page, a tag or a month. `path` is where the list starts, and the home page has no `title`. */
export function listPage(site: Site, list: List, page: Pick<BlogPage, 'title' | 'head'> & { path: string }): Document {
  const { blog, root } = site;
  const { title, path } = page;
  const opensBlog = title === null && !list.newer;
  const shown = cards(site, list.posts, opensBlog);
  const href = (from: string | null): string | null => from && root + pagePath(path, from);
  const main = html`<div class="h-feed">
${title === null ? html`<data class="p-name" value="${blog.title}"></data>` : html`<div class="heading"><h1 class="p-name" dir="auto">${title}</h1></div>`}
${opensBlog && blog.description && html`<p class="introduction"><bdi class="p-summary">${blog.description}</bdi></p>`}
${list.posts.length === 0 ? html`<p class="note">${localeOf(blog).words.empty}</p>` : shown.html}
</div>
${pager(site, { href: href(list.newer) }, { href: href(list.older) })}`;
  return blogPage(site, {
    ...page,
    path: pagePath(path, list.newer && (list.places[0] ?? null)),
    picture: list.posts.map((post) => previewPicture(site, post)).find(Boolean),
    main,
    css: shown.css,
  });
}

interface Onward {
  href: string | null;
  title?: string;
}

export function pager({ blog }: Site, newer: Onward, older: Onward): HtmlValue {
  const { words } = localeOf(blog);
  const link = ({ href, title }: Onward, rel: string, word: string): HtmlValue =>
    href && html`<a rel="${rel}" href="${href}"><span>${word}</span> ${title && html`<bdi>${title}</bdi>`}</a>`;
  return (
    (newer.href || older.href) &&
    html`<nav class="pager" aria-label="${words.newer}, ${words.older}">${link(newer, 'prev', words.newer)} ${link(older, 'next', words.older)}</nav>`
  );
}

export function previewPicture({ url }: Site, post: PublishedPost): BlogPage['picture'] {
  const cover = coverOf(post);
  if (!cover) return undefined;
  const { name, width, height } = pictureFor(cover.media, 900);
  const alt = cover.alt ?? cover.caption ?? post.title;
  return { url: mediaUrls(url, post.slug).rendition(cover.id, name), width, height, alt };
}
