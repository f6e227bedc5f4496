import { postPath } from '#libs/blogs';
import type { PostPreview } from '#libs/posts';
import { audioOf, html, type HtmlValue, type Media, videoOf } from '#libs/rendering';
import type { StyledHtml } from '../pages/layout.js';
import { localeOf } from '../pages/locale.js';
import { type CoverBox, layoutOf } from '../pages/looks.js';
import {
  cutMark,
  imageElement,
  layOutTiles,
  type LoadPriority,
  NARROW,
  NARROW_VW,
  PAGE_WIDTH,
} from '../pages/tiles.js';
import { mediaUrls, type BlogSite } from '../sites/blog-site.js';

const CARD_ROWS = { wide: 3.2, narrow: 1.1, width: PAGE_WIDTH };
/** The newest post opens the home page in a taller row. */
const LEAD_ROW = { ...CARD_ROWS, wide: 1.9 };

interface Card {
  classes: string;
  sizes: string;
  priority: LoadPriority;
}

/** Posts as their cover photos, whole and in justified rows, unless the look's style sheet crops them. */
export function postCards(site: BlogSite, posts: PostPreview[], withLead: boolean): StyledHtml {
  const covers = posts.map((post) => post.cover?.media);
  const cropped = layoutOf(site.blog).covers;
  const leading = withLead && covers[0] ? layOutTiles(covers, LEAD_ROW).filter(({ row }) => row === 0).length : 0;
  const tiles = [...layOutTiles(covers.slice(0, leading), LEAD_ROW), ...layOutTiles(covers.slice(leading), CARD_ROWS)];
  const onFirstScreen = cropped?.onFirstScreen ?? (leading || tiles.filter(({ row }) => row === 0).length);
  const firstPhoto = covers.findIndex(Boolean);
  const items = posts.map((post, index) =>
    postCard(site, post, {
      classes: `tile tile-${index}${index < leading ? ' lead' : ''}`,
      sizes: post.cover && cropped ? croppedSizes(post.cover.media, cropped.boxes(index)) : (tiles[index]?.sizes ?? ''),
      priority: index === firstPhoto ? 'first' : index < onFirstScreen ? 'eager' : 'lazy',
    }),
  );
  return {
    html: items.length > 0 && html`<div class="rows cards">\n${items}</div>\n`,
    css: tiles.map(({ css }, index) => `.tile-${index}{${css}}`).join('\n'),
  };
}

/** A photo that is wider than its box is drawn wider than what shows of it. */
function croppedSizes({ width, height }: Media, { narrow, wide }: Record<'narrow' | 'wide', CoverBox>): string {
  const drawn = ([share, aspect]: CoverBox): number => share * Math.max(1, width / height / aspect);
  return `${NARROW} ${Math.ceil((drawn(narrow) * NARROW_VW) / 100)}vw, ${Math.ceil(drawn(wide))}vw`;
}

function postCard({ blog, root }: BlogSite, post: PostPreview, { classes, sizes, priority }: Card): HtmlValue {
  const { date, t } = localeOf(blog);
  const { cover, figureCount: count } = post;
  const title = html`<h2 class="p-name"><bdi>${post.title}</bdi></h2>`;
  const byline = html`<p class="byline">${!post.isPage && date(post)}${count > 1 && html` <span class="count" role="img" aria-label="${t('blog.photoCount', { count })}">${count}</span>`}</p>`;
  const picture =
    cover &&
    html`<div class="${videoOf(cover.media) || audioOf(cover.media) ? 'cover playable' : 'cover'}">${imageElement({ ...cover, alt: '' }, mediaUrls(root, post.slug), sizes, priority)}${cutMark(cover.media, t)}</div>`;
  const summary = !cover && post.summary();
  return html`<article class="${classes}${!cover && ' text-post'} h-entry"><a class="u-url" href="${root}${postPath(post.slug)}">
${picture}
${title}
${byline}
${summary && html`<p class="p-summary" dir="auto">${summary}</p>`}
</a></article>\n`;
}
