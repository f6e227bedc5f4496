import { Injectable } from '@nestjs/common';
import {
  ListingRepository,
  type ListedTag,
  type SortKey,
  type PostPreview,
  PostPreviewRepository,
  type ListingFilter,
  type PostList,
} from '#libs/posts';
import type { BlogSite } from '../sites/blog-site.js';

export function isListCursor(text: unknown): text is SortKey {
  return typeof text === 'string' && /^-?\d{1,18}$/.test(text);
}

/** Pages of posts, for the blog and its feeds. */
@Injectable()
export class PostListLoader {
  constructor(
    private readonly listings: ListingRepository,
    private readonly previews: PostPreviewRepository,
  ) {}

  /** Null if there is no such page. Only the whole blog's first page may be empty. */
  async page(
    site: BlogSite,
    selection: ListingFilter,
    from: string | undefined,
    size: number,
  ): Promise<PostList | null> {
    if (from !== undefined && !isListCursor(from)) return null;
    const list = await this.listings.page(site.blog, selection, from ?? null, size);
    const mayBeEmpty = from === undefined && Object.values(selection).every((value) => value === undefined);
    return list?.posts.length || mayBeEmpty ? list : null;
  }

  /** The same for the tag at this address, however it is typed. */
  async tagPage(
    site: BlogSite,
    typed: string,
    from: string | undefined,
    size: number,
  ): Promise<(PostList & { tag: ListedTag }) | null> {
    const list = await this.page(site, { tag: typed }, from, size);
    return list?.tag ? { ...list, tag: list.tag } : null;
  }

  async search({ blog }: BlogSite, words: string, from: SortKey | null, size: number): Promise<PostList> {
    const found = await this.listings.search(blog, words, from, size);
    return { ...found, posts: await this.previews.findBySortKeys(blog.id, found.sortKeys) };
  }

  /** The newest posts, each with its first `maxFigures` photos. */
  async latest({ blog }: BlogSite, size: number, maxFigures: number): Promise<PostPreview[]> {
    return (await this.listings.page(blog, {}, null, size, maxFigures))?.posts ?? [];
  }
}
