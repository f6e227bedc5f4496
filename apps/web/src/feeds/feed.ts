import type { PostList } from '#libs/posts';
import { feedQuery, iconUrl, pagePath, type BlogSite } from '../sites/blog-site.js';
import type { FeedEntry, FeedEntryPage } from './feed-entry-loader.js';

export const POSTS_PER_FEED = 20;

/** One page of a feed, in the terms that both formats share. Every URL is absolute. */
export interface Feed {
  id: string;
  title: string;
  description: string;
  language: string;
  author: string;
  homeUrl: string;
  iconUrl?: string;
  updatedAt: Date;
  urls(name: string): { first: string; self: string; next?: string };
  entries: FeedEntry[];
}

export function buildFeed(
  site: BlogSite,
  list: PostList,
  { entries, older }: FeedEntryPage,
  { path, tagName }: { path: string; tagName?: string },
): Feed {
  const { blog } = site;
  const icon = iconUrl(site.url, blog);
  const at = (from: string | null, name: string): string => site.url + pagePath(path, from) + name + feedQuery(site);
  return {
    id: path ? `urn:mailroll:${blog.id}:${path}` : `urn:uuid:${blog.id}`,
    title: tagName ? `${tagName} · ${blog.title}` : blog.title,
    description: blog.description,
    language: blog.language,
    author: blog.title,
    homeUrl: site.url + path,
    iconUrl: icon ? icon + feedQuery(site) : undefined,
    updatedAt: new Date(Math.max(+blog.createdAt, ...entries.map(({ updatedAt }) => +updatedAt))),
    urls: (name) => ({
      first: at(null, name),
      self: at(list.newer && (list.sortKeys[0] ?? null), name),
      next: older ? at(older, name) : undefined,
    }),
    entries,
  };
}
