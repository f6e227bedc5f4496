import { Injectable } from '@nestjs/common';
import type { Blog } from '#libs/blogs';
import { Database } from '#libs/database';
import { tagSlug } from '#libs/rendering';
import { firstSortKeyOf, type Month, monthAfter } from './months.js';
import { type PostPreview, previewFromRow, type PreviewRow } from './post-preview.repository.js';
import type { SortKey, PostTag } from './published-post.js';
import { queryTerms, toTsquery } from './search/terms.js';

const [MIN_SORT_KEY, MAX_SORT_KEY] = ['-9000000000000000000', '9000000000000000000'];

/** What an address under `/tags/` leads to. */
export interface ListedTag extends PostTag {
  /** Its address without accents and signs, which it may share with other tags. */
  plainSlug: string;
}

/** All of a blog's posts, or those of one tag or one month. No post that is a page is among them. */
export interface ListingFilter {
  /** Its address, however it is typed. */
  tag?: string;
  month?: Month;
}

/** A page of sort keys, newest first, and where the neighbouring pages start. */
export interface ListingPage {
  sortKeys: SortKey[];
  older: SortKey | null;
  /** `top` if the page before is the first. */
  newer: SortKey | 'top' | null;
}

export interface PostList extends ListingPage {
  posts: PostPreview[];
  /** On a tag's list. It is spelt as in the page's first post. */
  tag?: ListedTag;
}

/** As the function `list_page` gives it, with one place more than a page on each side. */
interface PageRow {
  tag: ListedTag | null;
  onward: SortKey[];
  back: SortKey[];
  previews: PreviewRow[];
}

/** Finds published posts by order, tag, month and words. Keyset paging makes old pages as cheap as new ones. */
@Injectable()
export class ListingRepository {
  constructor(private readonly database: Database) {}

  /** Each post comes with its cover and its first `maxFigures` figures. Null if the blog has no such tag. */
  async page(
    blog: Blog,
    { tag, month }: ListingFilter,
    from: SortKey | null,
    size: number,
    maxFigures = 1,
  ): Promise<PostList | null> {
    const start = month ? firstSortKeyOf(month, blog.timeZone) : MIN_SORT_KEY;
    const end = month ? firstSortKeyOf(monthAfter(month), blog.timeZone) : MAX_SORT_KEY;
    const found = await this.database.row<{ page: PageRow | null }>(
      'SELECT list_page($1, $2, $3, $4, $5, $6, $7, $8) page',
      [blog.id, tag, tag && tagSlug(tag), start, end, from ?? MAX_SORT_KEY, size, maxFigures],
    );
    if (!found?.page) return null;
    const { onward, back, previews } = found.page;
    const newer = back.length > size ? back[size - 1] : back.length > 0 ? 'top' : null;
    return {
      sortKeys: onward.slice(0, size),
      older: onward[size] ?? null,
      newer: newer ?? null,
      posts: previews.map(previewFromRow),
      tag: found.page.tag ?? undefined,
    };
  }

  /** The posts that have all these words. While some await indexing, Postgres's own rougher terms count too. */
  async search(blog: Blog, words: string, from: SortKey | null, size: number): Promise<ListingPage> {
    const wanted = queryTerms(words).map((group) => toTsquery([group]));
    const found = await this.database.row<{ places: SortKey[] }>(
      `SELECT array(
         SELECT unnest(search_listings($1, $6, $4, $5)) place
         UNION
         SELECT unnest(search_places($1, terms, $4, $5)) FROM search_terms($2, $3) terms
         WHERE (SELECT place FROM listings WHERE blog_id = $1 AND NOT indexed ORDER BY place LIMIT 1) <= $4
           AND cardinality(terms) > 0
         ORDER BY place DESC LIMIT $5) places`,
      [blog.id, words, blog.language, from ?? MAX_SORT_KEY, size + 1, wanted],
    );
    const places = found?.places ?? [];
    return { sortKeys: places.slice(0, size), older: places[size] ?? null, newer: null };
  }

  /** The most used first. */
  tags(blogId: string, limit: number): Promise<(PostTag & { posts: number })[]> {
    return this.database.rows(
      `SELECT coalesce(address, slug) slug, mode() WITHIN GROUP (ORDER BY name) AS name, count(*)::integer posts
       FROM listing_tags WHERE blog_id = $1 GROUP BY 1 ORDER BY posts DESC, 1 LIMIT $2`,
      [blogId, limit],
    );
  }

  /** Newest first. The months' bounds come from here, since Postgres may not know a zone by the name that Node does. */
  async months(blog: Blog): Promise<(Month & { posts: number })[]> {
    const days = await this.database.rows<{ day: number }>(
      'SELECT DISTINCT (place / 86400000000 / 14 * 14)::integer AS day FROM listings WHERE blog_id = $1 AND NOT is_page',
      [blog.id],
    );
    const nearby = days.flatMap(({ day }) => {
      const date = new Date(day * 86_400_000);
      return [-1, 0, 1].map((shift) => date.getUTCFullYear() * 12 + date.getUTCMonth() + shift);
    });
    const months = [...new Set(nearby)].sort((a, b) => a - b).map((index) => monthAfter({ year: 0, month: 1 }, index));
    const counts = await this.database.rows<{ bucket: number; posts: number }>(
      `SELECT width_bucket(place, $2::bigint[]) bucket, count(*)::integer posts FROM listings
       WHERE blog_id = $1 AND NOT is_page GROUP BY 1 ORDER BY 1 DESC`,
      [blog.id, months.map((month) => firstSortKeyOf(month, blog.timeZone))],
    );
    return counts.flatMap(({ bucket, posts }) => {
      const month = months[bucket - 1];
      return month ? { ...month, posts } : [];
    });
  }

  /** Where each chunk of `size` posts starts, from the oldest, so that only the last chunk changes with a new post. */
  async chunkStarts(blogId: string, size: number): Promise<SortKey[]> {
    const rows = await this.database.rows<{ place: SortKey }>(
      `SELECT place FROM (SELECT place, row_number() OVER (ORDER BY place) FROM listings WHERE blog_id = $1) numbered
       WHERE row_number % $2 = 1`,
      [blogId, size],
    );
    return rows.map(({ place }) => place);
  }

  chunk(blogId: string, start: SortKey | null, size: number): Promise<{ slug: string; listedAt: Date }[]> {
    return this.database.rows(
      `SELECT slug, listed_at FROM listings JOIN posts ON id = post_id
       WHERE listings.blog_id = $1 AND place >= $2 ORDER BY place LIMIT $3`,
      [blogId, start ?? MIN_SORT_KEY, size],
    );
  }
}
