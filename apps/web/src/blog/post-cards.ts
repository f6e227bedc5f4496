import { postPath } from '#libs/blogs';
import type { PostPreview } from '#libs/posts';
import { html, type HtmlValue, videoOf } from '#libs/rendering';
import type { StyledHtml } from '../pages/layout.js';
import { localeOf } from '../pages/locale.js';
import { cutMark, imageElement, type Tile, layOutTiles, type LoadPriority } from '../pages/tiles.js';
import { mediaUrls, type BlogSite } from '../sites/blog-site.js';

const CARD_ROWS = { wide: 3.2, narrow: 1.1 };
/** The newest post opens the home page in a taller row. */
const LEAD_ROW = { wide: 1.9, narrow: 1.1 };

/** Posts as their cover photos, whole, in justified rows. */
export function postCards(site: BlogSite, posts: PostPreview[], withLead: boolean): StyledHtml {
  const covers = posts.map((post) => post.cover?.media);
  const leading = withLead && covers[0] ? layOutTiles(covers, LEAD_ROW).filter(({ row }) => row === 0).length : 0;
  const tiles = [...layOutTiles(covers.slice(0, leading), LEAD_ROW), ...layOutTiles(covers.slice(leading), CARD_ROWS)];
  const firstRow = leading || tiles.filter(({ row }) => row === 0).length;
  const firstPhoto = covers.findIndex(Boolean);
  const items = posts.map((post, index) => {
    const priority = index === firstPhoto ? 'first' : index < firstRow ? 'eager' : 'lazy';
    return postCard(site, post, index, tiles[index], priority);
  });
  const rows = (some: HtmlValue[], name: string): HtmlValue =>
    some.length > 0 && html`<div class="rows ${name}">\n${some}</div>\n`;
  return {
    html: [rows(items.slice(0, leading), 'cards lead'), rows(items.slice(leading), 'cards')],
    css: tiles.map(({ css }, index) => `.tile-${index}{${css}}`).join('\n'),
  };
}

function postCard(
  { blog, root }: BlogSite,
  post: PostPreview,
  index: number,
  tile: Tile | undefined,
  priority: LoadPriority,
): HtmlValue {
  const { date, t } = localeOf(blog);
  const { cover, figureCount: count } = post;
  const title = html`<h2 class="p-name"><bdi>${post.title}</bdi></h2>`;
  const byline = html`<p class="byline">${!post.isPage && date(post)}${count > 1 && html` <span class="count" role="img" aria-label="${t('blog.photoCount', { count })}">${count}</span>`}</p>`;
  const picture =
    cover &&
    html`<div class="${videoOf(cover.media) ? 'cover playable' : 'cover'}">${imageElement({ ...cover, alt: '' }, mediaUrls(root, post.slug), tile?.sizes ?? '', priority)}${cutMark(cover.media, t)}</div>`;
  return html`<article class="tile tile-${index}${!cover && ' text-post'} h-entry"><a class="u-url" href="${root}${postPath(post.slug)}">
${picture}
${title}
${byline}
${!cover && post.summary && html`<p class="p-summary" dir="auto">${post.summary}</p>`}
</a></article>\n`;
}
