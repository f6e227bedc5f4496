import { postPath } from '#libs/blogs';
import { coverOf, type PublishedPost } from '#libs/posts';
import { blocksToHtml, pictureFor } from '#libs/rendering';
import type { List } from '../blog/lists.js';
import { feedQuery, mediaUrls, pagePath, type Site } from '../sites/site.js';

export const POSTS_A_FEED = 20;

/** One page of a feed, in the terms that both formats share. Every URL is absolute. */
export interface Feed {
  id: string;
  title: string;
  description: string;
  language: string;
  author: string;
  homeUrl: string;
  updatedAt: Date;
  urls(name: string): { first: string; self: string; next?: string };
  entries: Entry[];
}

export interface Entry extends Pick<PublishedPost, 'title' | 'excerpt' | 'datedAt' | 'authorName' | 'tags'> {
  id: string;
  url: string;
  html: string;
  image?: string;
  updatedAt: Date;
}

export function feedOf(site: Site, list: List, { path, tagName }: { path: string; tagName?: string }): Feed {
  const { blog } = site;
  const entries = list.posts.map((post) => entryOf(site, post));
  const at = (from: string | null, name: string): string => site.url + pagePath(path, from) + name + feedQuery(site);
  return {
    id: path ? `urn:mailroll:${blog.id}:${path}` : `urn:uuid:${blog.id}`,
    title: tagName ? `${tagName} · ${blog.title}` : blog.title,
    description: blog.description,
    language: blog.language,
    author: blog.title,
    homeUrl: site.url + path,
    updatedAt: new Date(Math.max(+blog.createdAt, ...entries.map(({ updatedAt }) => +updatedAt))),
    urls: (name) => ({
      first: at(null, name),
      self: at(list.newer && (list.places[0] ?? null), name),
      next: list.older ? at(list.older, name) : undefined,
    }),
    entries,
  };
}

function entryOf(site: Site, post: PublishedPost): Entry {
  const urls = mediaUrls(site.url, post.slug, site.keys);
  const cover = coverOf(post);
  return {
    ...post,
    // Not its URL, so that readers see nothing as new when the blog moves.
    id: `urn:uuid:${post.id}`,
    url: site.url + postPath(post.slug),
    html: blocksToHtml(post.blocks, post.media, urls).toString(),
    image: cover && urls.rendition(cover.id, pictureFor(cover.media, 1200).name),
    updatedAt: post.listedAt,
  };
}
