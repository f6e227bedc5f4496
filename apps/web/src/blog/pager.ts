import { html, type HtmlValue } from '#libs/rendering';
import { localeOf } from '../pages/locale.js';
import type { BlogSite } from '../sites/blog-site.js';

interface PagerLink {
  href: string | null;
  title?: string;
}

/** The links to the newer and the older page or post. */
export function pager({ blog }: BlogSite, newer: PagerLink, older: PagerLink): HtmlValue {
  const { t } = localeOf(blog);
  const link = ({ href, title }: PagerLink, rel: string, word: string): HtmlValue =>
    href && html`<a rel="${rel}" href="${href}"><span>${word}</span> ${title && html`<bdi>${title}</bdi>`}</a>`;
  return (
    (newer.href || older.href) &&
    html`<nav class="pager" aria-label="${t('blog.pagerLabel')}">${link(newer, 'prev', t('blog.newer'))} ${link(older, 'next', t('blog.older'))}</nav>`
  );
}
