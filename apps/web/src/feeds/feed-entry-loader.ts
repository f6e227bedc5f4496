import { Injectable } from '@nestjs/common';
import { postPath } from '#libs/blogs';
import {
  type SortKey,
  type PostPreview,
  type PublishedPost,
  PublishedPostRepository,
  type PostList,
} from '#libs/posts';
import { audioOf, type Block, blocksToHtml, escapeHtml, html, pictureFor, shownFigures } from '#libs/rendering';
import { localeOf } from '../pages/locale.js';
import { mediaUrls, type BlogSite } from '../sites/blog-site.js';

/** A page of a feed ends early, rather than let its entries take more than this. */
const MAX_PAGE_BYTES = 2_000_000;
/** A post that would take more is given as its cover, its summary and a link. */
const MAX_ENTRY_BYTES = 500_000;

/** A voice memo, for readers and podcast apps that play it themselves. */
export interface Enclosure {
  url: string;
  type: string;
  bytes: number;
  seconds?: number;
  title?: string;
}

export interface FeedEntry extends Pick<PublishedPost, 'title' | 'excerpt' | 'datedAt' | 'authorName' | 'tags'> {
  id: string;
  url: string;
  html: string;
  image?: string;
  enclosures: Enclosure[];
  updatedAt: Date;
}

export interface FeedEntryPage {
  entries: FeedEntry[];
  /** Where the next page starts. */
  older: SortKey | null;
}

/** Turns a list into the entries of a feed's page, and loads only the posts that the page has room for. */
@Injectable()
export class FeedEntryLoader {
  constructor(private readonly posts: PublishedPostRepository) {}

  async load(site: BlogSite, list: PostList): Promise<FeedEntryPage> {
    const candidates = takeWhileFits(list.posts, ({ bytes }) => (bytes > MAX_ENTRY_BYTES ? 0 : bytes));
    const places = candidates.map(({ place }) => place);
    const posts = await this.posts.findBySortKeys(site.blog.id, places, MAX_ENTRY_BYTES);
    const rendered = candidates.flatMap((preview) => {
      // It is missing if it has been unpublished since the list was read.
      const post = posts.find(({ id }) => id === preview.id);
      return post ? { place: preview.place, ...sizedEntry(site, post, preview) } : [];
    });
    const shown = takeWhileFits(rendered, ({ bytes }) => bytes);
    const older = rendered[shown.length]?.place ?? list.posts[candidates.length]?.place ?? list.older;
    return { entries: shown.map(({ entry }) => entry), older };
  }
}

/** The first items that fit in a page, and at least one, so that paging goes on. */
function takeWhileFits<Item>(items: Item[], bytesOf: (item: Item) => number): Item[] {
  let total = 0;
  return items.filter((item, index) => (total += bytesOf(item)) <= MAX_PAGE_BYTES || index === 0);
}

function sizedEntry(site: BlogSite, post: PublishedPost, preview: PostPreview): { entry: FeedEntry; bytes: number } {
  if (preview.bytes <= MAX_ENTRY_BYTES) {
    const entry = entryOf(site, post, preview);
    const bytes = sizeOf(entry);
    if (bytes <= MAX_ENTRY_BYTES) return { entry, bytes };
  }
  const entry = entryOf(site, asSummary(site, post, preview), preview);
  return { entry, bytes: sizeOf(entry) };
}

/** An upper bound: the entry is escaped as both JSON and XML. */
function sizeOf(entry: FeedEntry): number {
  return Buffer.byteLength(escapeHtml(JSON.stringify(entry))) + 100;
}

function asSummary({ url }: BlogSite, post: PublishedPost, { cover, summary }: PostPreview): PublishedPost {
  const text = html`<p>${summary()}</p><p><a href="${url}${postPath(post.slug)}">${post.title}</a></p>`;
  const photos: Block[] = cover ? [{ kind: 'photo', photo: cover }] : [];
  const media = new Map(cover && [[cover.id, cover.media]]);
  return { ...post, blocks: [...photos, { kind: 'text', html: text.toString() }], media };
}

function entryOf(site: BlogSite, post: PublishedPost, { cover }: PostPreview): FeedEntry {
  const { title, excerpt, datedAt, authorName, tags } = post;
  const urls = mediaUrls(site.url, post.slug, site.keys);
  return {
    // Not its URL, so that readers see nothing as new when the blog moves.
    id: `urn:uuid:${post.id}`,
    url: site.url + postPath(post.slug),
    title,
    excerpt,
    datedAt,
    authorName,
    tags,
    html: blocksToHtml(post.blocks, post.media, urls, localeOf(site.blog).t).toString(),
    image: cover && urls.rendition(cover.id, pictureFor(cover.media, 1200).name),
    enclosures: shownFigures(post).flatMap(({ id, caption, media }) => {
      const audio = audioOf(media);
      if (!audio) return [];
      const { name, type, bytes } = audio;
      return { url: urls.rendition(id, name), type, bytes, seconds: media.seconds, title: caption ?? undefined };
    }),
    updatedAt: post.listedAt,
  };
}
