import { Controller, Get, NotFoundException, Param, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { LRUCache } from 'lru-cache';
import { validate as isId } from 'uuid';
import { type PublishedFile, PublishedPostRepository } from '#libs/posts';
import type { Media } from '#libs/rendering';
import { Storage } from '#libs/storage';
import { sendFile, sendIcon, sendRendition } from '../http/send-media.js';
import { BLOG_ROUTES, type BlogSite } from '../sites/blog-site.js';
import type { ResourceKind } from '../sites/reader-access.js';
import { SiteResolver } from '../sites/site-resolver.js';

/** Sends the plain 404 page: the blog's own has the feed key in its links, which a key to one photo must not reveal. */
@Controller(BLOG_ROUTES)
export class MediaController {
  private readonly mediaCache = new LRUCache<string, Media>({ max: 2000 });
  private readonly fileCache = new LRUCache<string, PublishedFile>({ max: 2000 });

  constructor(
    private readonly siteResolver: SiteResolver,
    private readonly posts: PublishedPostRepository,
    private readonly storage: Storage,
  ) {}

  @Get('media/icon/:name')
  async icon(@Res() reply: FastifyReply, @Param('name') name: string): Promise<void> {
    const site = await this.authorise(reply, 'feed');
    await sendIcon(reply, this.storage, { blog: site.blog, name, cacheControl: cacheControlOf(site) });
  }

  @Get('media/:id/:name')
  async rendition(@Res() reply: FastifyReply, @Param() { id, name }: { id: string; name: string }): Promise<void> {
    const site = await this.authorise(reply);
    const key = site.edition + id;
    const media = this.mediaCache.get(key) ?? (isId(id) && (await this.posts.media(site.blog.id, id)));
    if (!media) throw new NotFoundException();
    this.mediaCache.set(key, media);
    await sendRendition(reply, this.storage, { media, name, cacheControl: cacheControlOf(site) });
  }

  @Get('posts/:slug/files/:id/:name')
  async file(@Res() reply: FastifyReply, @Param() { slug, id }: { slug: string; id: string }): Promise<void> {
    const site = await this.authorise(reply);
    const key = `${site.edition}${slug}/${id}`;
    const file = this.fileCache.get(key) ?? (await this.posts.file(site.blog.id, slug, id));
    if (!file) throw new NotFoundException();
    this.fileCache.set(key, file);
    await sendFile(reply, this.storage, { ...file, cacheControl: cacheControlOf(site) });
  }

  private async authorise(reply: FastifyReply, kind: ResourceKind = 'media'): Promise<BlogSite> {
    const site = await this.siteResolver.authorise(reply.request, kind);
    if (site.blog.visibility !== 'public') reply.header('x-robots-tag', 'noindex');
    return site;
  }
}

/** A name always means the same bytes, but a shared cache must soon forget what has been unpublished. */
function cacheControlOf({ blog }: BlogSite): string {
  return blog.visibility === 'public'
    ? 'public, max-age=31536000, s-maxage=60, immutable'
    : 'private, max-age=31536000, immutable';
}
