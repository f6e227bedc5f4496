import { html } from '#libs/rendering';
import type { Document } from '../http/document.js';
import { localeOf } from '../pages/locale.js';
import { blogPage } from '../sites/blog-page.js';
import type { Site } from '../sites/site.js';
import { cards } from './cards.js';
import type { List } from './lists.js';
import { pager } from './pager.js';

export const LONGEST_QUERY = 200;

export function searchPage(site: Site, query: string, found: List | null): Document {
  const { words } = localeOf(site.blog);
  const shown = cards(site, found?.posts ?? [], false);
  const older = found?.older ? `${site.root}search/?${new URLSearchParams({ q: query, from: found.older })}` : null;
  const main = html`<div class="heading">
<h1>${words.search}</h1>
<form class="field" role="search" action="${site.root}search/">
<input type="search" name="q" value="${query}" maxlength="${LONGEST_QUERY}" dir="auto" aria-label="${words.search}" required${!found && html` autofocus`}>
<button>${words.search}</button>
</form>
</div>
${found?.posts.length === 0 && html`<p class="note">${words.noMatch}</p>`}
${shown.html}
${pager(site, { href: null }, { href: older })}`;
  return blogPage(site, { title: query ? `${words.search}: ${query}` : words.search, main, css: shown.css });
}
