import { Injectable } from '@nestjs/common';
import { Listings, type Place, type PublishedPost, PublishedPosts, type Selection, type Stretch } from '#libs/posts';
import type { Site } from '../sites/site.js';

export interface List extends Stretch {
  posts: PublishedPost[];
}

export function isPlace(text: unknown): text is Place {
  return typeof text === 'string' && /^-?\d{1,18}$/.test(text);
}

/** Pages of posts, for the blog and its feeds. */
@Injectable()
export class Lists {
  constructor(
    private readonly listings: Listings,
    private readonly posts: PublishedPosts,
  ) {}

  /** Null where there is no such page. Only the whole blog's first page may be empty. */
  async page(site: Site, selection: Selection, from: string | undefined, size: number): Promise<List | null> {
    if (from !== undefined && !isPlace(from)) return null;
    const list = await this.filled(site, await this.listings.stretch(site.blog, selection, from ?? null, size));
    const mayBeEmpty = from === undefined && Object.values(selection).every((value) => value === undefined);
    return list.posts.length > 0 || mayBeEmpty ? list : null;
  }

  async search(site: Site, words: string, from: Place | null, size: number): Promise<List> {
    return this.filled(site, await this.listings.search(site.blog, words, from, size));
  }

  private async filled({ blog }: Site, stretch: Stretch): Promise<List> {
    return { ...stretch, posts: await this.posts.at(blog.id, stretch.places) };
  }
}

/** As the newest post of the list spells it. */
export function tagNameIn({ posts }: List, slug: string): string {
  return posts[0]?.tags.find((tag) => tag.slug === slug)?.name ?? slug;
}
