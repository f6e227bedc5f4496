import { html, type HtmlValue } from '#libs/rendering';
import { localeOf } from '../pages/locale.js';
import type { Site } from '../sites/site.js';

interface Onward {
  href: string | null;
  title?: string;
}

/** The links to the newer and the older page or post. */
export function pager({ blog }: Site, newer: Onward, older: Onward): HtmlValue {
  const { words } = localeOf(blog);
  const link = ({ href, title }: Onward, rel: string, word: string): HtmlValue =>
    href && html`<a rel="${rel}" href="${href}"><span>${word}</span> ${title && html`<bdi>${title}</bdi>`}</a>`;
  return (
    (newer.href || older.href) &&
    html`<nav class="pager" aria-label="${words.newer}, ${words.older}">${link(newer, 'prev', words.newer)} ${link(older, 'next', words.older)}</nav>`
  );
}
