import { Injectable } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { LRUCache } from 'lru-cache';
import { Settings } from '#libs/settings';
import type { Document } from '../http/document.js';
import type { Door } from './admission.js';
import { NoSuchPage } from './refusals.js';
import type { Site } from './site.js';
import { Sites } from './sites.js';

/**
 * Serves what depends only on a blog's edition and a path. Every request asks the database for the edition, so
 * no replica shows anything that has been unpublished, and a page is rendered once an edition.
 */
@Injectable()
export class Documents {
  private readonly rendered: LRUCache<string, Document>;

  constructor(
    private readonly sites: Sites,
    settings: Settings,
  ) {
    this.rendered = new LRUCache({
      maxSize: settings.pageCacheMegabytes * 2 ** 20,
      // Its compressed forms and its headers come on top.
      sizeCalculation: ({ body }, key) => Math.ceil(body.length * 1.6) + key.length + 1000,
    });
  }

  /** `render` gives null where there is no such page. */
  async serve(reply: FastifyReply, door: Door, render: (site: Site) => Promise<Document | null>): Promise<void> {
    const site = await this.sites.admit(reply.request, door);
    const key = site.edition + reply.request.url.replace(/\?.*/, '');
    const known = site.exported ? undefined : this.rendered.get(key);
    const document = known ?? (await render(site));
    if (!document) throw new NoSuchPage(site);
    if (site.exported) return document.sendOnce(reply);
    if (!known) this.rendered.set(key, document);
    if (site.blog.visibility !== 'public') reply.header('x-robots-tag', 'noindex');
    document.send(reply, site.blog.visibility === 'public' ? 'no-cache' : 'private, no-cache');
  }
}
