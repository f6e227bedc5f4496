import type { Month, PostTag } from '#libs/posts';
import { html, type HtmlValue } from '#libs/rendering';
import type { RenderedDocument } from '../http/rendered-document.js';
import { localeOf } from '../pages/locale.js';
import { blogPage } from '../sites/blog-page.js';
import { type BlogSite, tagPath } from '../sites/blog-site.js';

type Counted<Item> = Item & { posts: number };

export function monthPath({ year, month }: Month): string {
  return `archive/${year}/${String(month).padStart(2, '0')}/`;
}

export function archivePage(site: BlogSite, months: Counted<Month>[]): RenderedDocument {
  const { t, monthName } = localeOf(site.blog);
  const years = [...new Set(months.map(({ year }) => year))].map((year) => {
    const links = months
      .filter((month) => month.year === year)
      .reverse()
      .map(
        (month) =>
          html`<li><a href="${site.root}${monthPath(month)}">${monthName(year, month.month, false)} <small>${month.posts}</small></a></li>`,
      );
    return html`<section class="year"><h2>${year}</h2><ul>${links}</ul></section>\n`;
  });
  return indexPage(site, 'archive/', t('blog.archive'), years.length > 0 && years);
}

export function tagsPage(site: BlogSite, tags: Counted<PostTag>[]): RenderedDocument {
  const { t } = localeOf(site.blog);
  const { compare } = new Intl.Collator(site.blog.language);
  const links = tags
    .toSorted((a, b) => compare(a.name, b.name))
    .map(
      ({ slug, name, posts }) =>
        html`<li><a href="${site.root}${tagPath(slug)}"><bdi>${name}</bdi> <small>${posts}</small></a></li>\n`,
    );
  return indexPage(site, 'tags/', t('blog.tags'), links.length > 0 && html`<ul class="tags">${links}</ul>`);
}

function indexPage(site: BlogSite, path: string, title: string, entries: HtmlValue): RenderedDocument {
  const empty = html`<p class="note">${localeOf(site.blog).t('blog.empty')}</p>`;
  return blogPage(site, { title, path, main: html`<div class="heading"><h1>${title}</h1></div>\n${entries || empty}` });
}
