import type { FrontMatterValue } from '#libs/rendering';
import type { OutgoingPost } from '../outgoing-post.js';

/** What one site generator expects of a post. */
export interface SiteGenerator {
  postsFolder: string;
  /** A folder that is copied to the site as it stands, and its URL there. */
  mediaFolder: string;
  mediaUrl: string;
  /** Which files lie beside the page, in a folder of the post's own. The rest go in the media folder. */
  beside: 'everything' | 'pictures' | 'nothing';
  /** Whether a page's name begins with its day. */
  dated: boolean;
  fields(post: OutgoingPost, cover: string | undefined): Record<string, FrontMatterValue>;
  /** Added for a post that is a page. It lies among the posts, so that its address is the same either way. */
  pageFields: Record<string, FrontMatterValue>;
}

export const GENERATORS = {
  hugo: {
    postsFolder: 'content/posts',
    mediaFolder: 'static/media',
    mediaUrl: '/media',
    beside: 'everything',
    dated: false,
    fields: (_post, cover) => ({ images: cover ? [cover.replace(/^\.\//, '')] : [] }),
    pageFields: { type: 'page', menu: 'main' },
  },
  jekyll: {
    postsFolder: '_posts',
    mediaFolder: 'assets/media',
    mediaUrl: '/assets/media',
    beside: 'nothing',
    dated: true,
    fields: (_post, cover) => ({ layout: 'post', image: cover }),
    pageFields: { layout: 'page', hidden: true },
  },
  astro: {
    postsFolder: 'src/content/blog',
    mediaFolder: 'public/media',
    mediaUrl: '/media',
    beside: 'pictures',
    dated: false,
    fields: (post, cover) => ({ pubDate: post.date, heroImage: cover }),
    pageFields: {},
  },
  eleventy: {
    postsFolder: 'posts',
    mediaFolder: 'media',
    mediaUrl: '/media',
    beside: 'nothing',
    dated: false,
    fields: (_post, cover) => ({ image: cover, templateEngineOverride: 'md' }),
    pageFields: { eleventyExcludeFromCollections: true },
  },
} satisfies Record<string, SiteGenerator>;
