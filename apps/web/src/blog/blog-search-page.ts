import type { PostList } from '#libs/posts';
import { html } from '#libs/rendering';
import type { RenderedDocument } from '../http/rendered-document.js';
import { localeOf } from '../pages/locale.js';
import { blogPage } from '../sites/blog-page.js';
import type { BlogSite } from '../sites/blog-site.js';
import { postCards } from './post-cards.js';
import { pager } from './pager.js';

export const MAX_QUERY_LENGTH = 200;

export function blogSearchPage(site: BlogSite, query: string, found: PostList | null): RenderedDocument {
  const { t } = localeOf(site.blog);
  const shown = postCards(site, found?.posts ?? [], false);
  const older = found?.older ? `${site.root}search/?${new URLSearchParams({ q: query, from: found.older })}` : null;
  const main = html`<div class="heading">
<h1>${t('blog.search')}</h1>
<form class="field" role="search" action="${site.root}search/">
<input type="search" name="q" value="${query}" maxlength="${MAX_QUERY_LENGTH}" dir="auto" aria-label="${t('blog.search')}" required${!found && html` autofocus`}>
<button>${t('blog.search')}</button>
</form>
</div>
${found?.posts.length === 0 && html`<p class="note">${t('blog.noMatch')}</p>`}
${shown.html}
${pager(site, { href: null }, { href: older })}`;
  return blogPage(site, { title: query ? t('blog.searchTitle', { query }) : t('blog.search'), main, css: shown.css });
}
