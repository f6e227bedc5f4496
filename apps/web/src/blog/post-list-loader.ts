import { Injectable } from '@nestjs/common';
import {
  ListingRepository,
  type ListedTag,
  type SortKey,
  type PostPreview,
  PostPreviewRepository,
  type ListingFilter,
  type ListingPage,
} from '#libs/posts';
import type { BlogSite } from '../sites/blog-site.js';

export interface PostList extends ListingPage {
  posts: PostPreview[];
}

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
    const list = await this.withPosts(site, await this.listings.page(site.blog, selection, from ?? null, size));
    const mayBeEmpty = from === undefined && Object.values(selection).every((value) => value === undefined);
    return list.posts.length > 0 || mayBeEmpty ? list : null;
  }

  /** The same for the tag at this address, however it is typed. */
  async tagPage(
    site: BlogSite,
    typed: string,
    from: string | undefined,
    size: number,
  ): Promise<(PostList & { tag: ListedTag }) | null> {
    if (from !== undefined && !isListCursor(from)) return null;
    const tag = await this.listings.findTag(site.blog.id, typed, from ?? null);
    const list = tag && (await this.page(site, { tag }, from, size));
    return list && { ...list, tag };
  }

  async search(site: BlogSite, words: string, from: SortKey | null, size: number): Promise<PostList> {
    return this.withPosts(site, await this.listings.search(site.blog, words, from, size));
  }

  /** The newest posts, each with its first `maxFigures` photos. */
  async latest({ blog }: BlogSite, size: number, maxFigures: number): Promise<PostPreview[]> {
    const { sortKeys: places } = await this.listings.page(blog, {}, null, size);
    return this.previews.findBySortKeys(blog.id, places, maxFigures);
  }

  private async withPosts({ blog }: BlogSite, stretch: ListingPage): Promise<PostList> {
    return { ...stretch, posts: await this.previews.findBySortKeys(blog.id, stretch.sortKeys) };
  }
}
