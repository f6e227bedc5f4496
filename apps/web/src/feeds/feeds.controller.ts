import { Controller, Get, Param, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { PostListLoader } from '../blog/post-list-loader.js';
import type { RenderedDocument } from '../http/rendered-document.js';
import { PageCache } from '../sites/page-cache.js';
import { BLOG_ROUTES, tagPath } from '../sites/blog-site.js';
import { atomFeed } from './atom.js';
import { FeedEntryLoader } from './feed-entry-loader.js';
import { type Feed, buildFeed, POSTS_PER_FEED } from './feed.js';
import { jsonFeed } from './json-feed.js';

const LIST_PATHS = ['', 'from/:from/', 'tags/:tag/', 'tags/:tag/from/:from/'];

interface FeedParams {
  tag?: string;
  from?: string;
}

@Controller(BLOG_ROUTES)
export class FeedsController {
  constructor(
    private readonly pageCache: PageCache,
    private readonly postLists: PostListLoader,
    private readonly feedEntryLoader: FeedEntryLoader,
  ) {}

  @Get(LIST_PATHS.map((list) => `${list}feed.json`))
  json(@Res() reply: FastifyReply, @Param() params: FeedParams): Promise<void> {
    return this.serve(reply, params, jsonFeed);
  }

  @Get(LIST_PATHS.map((list) => `${list}feed.xml`))
  atom(@Res() reply: FastifyReply, @Param() params: FeedParams): Promise<void> {
    return this.serve(reply, params, atomFeed);
  }

  private serve(
    reply: FastifyReply,
    { tag, from }: FeedParams,
    write: (feed: Feed) => RenderedDocument,
  ): Promise<void> {
    return this.pageCache.serve(reply, 'feed', async (site) => {
      const tagged = tag === undefined ? null : await this.postLists.tagPage(site, tag, from, POSTS_PER_FEED);
      const list = tag === undefined ? await this.postLists.page(site, {}, from, POSTS_PER_FEED) : tagged;
      if (!list) return null;
      const scope = { path: tagged ? tagPath(tagged.tag.slug) : '', tagName: tagged?.tag.name };
      return write(buildFeed(site, list, await this.feedEntryLoader.load(site, list), scope));
    });
  }
}
