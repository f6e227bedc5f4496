import { Controller, Get, Ip, NotFoundException, Param, Res, UseFilters } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { canOffer, Photos, type Post, Posts } from '#libs/posts';
import { Storage } from '#libs/storage';
import { sendFile, sendRendition } from '../http/send-media.js';
import { DeadLinkFilter } from './dead-link.js';
import { Links } from './links.js';

const cacheControl = 'no-store';

/** A preview's photos and files, which have no public address yet. A photo's original is never served. */
@Controller('review/:token')
@UseFilters(DeadLinkFilter)
export class ReviewMediaController {
  constructor(
    private readonly links: Links,
    private readonly posts: Posts,
    private readonly photos: Photos,
    private readonly storage: Storage,
  ) {}

  @Get('media/:id/:name')
  async rendition(
    @Param() { token, id, name }: { token: string; id: string; name: string },
    @Ip() client: string,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const post = await this.postOf(token, client);
    const media = (await this.photos.ofPost(post.id)).find((photo) => photo.id === id)?.media;
    if (!media) throw new NotFoundException();
    await sendRendition(reply, this.storage, { media, name, cacheControl });
  }

  @Get('files/:id')
  async file(
    @Param() { token, id }: { token: string; id: string },
    @Ip() client: string,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const { parts } = await this.posts.latestRevision(await this.postOf(token, client));
    const part = parts.find((one) => one.id === id && canOffer(one));
    if (!part?.key) throw new NotFoundException();
    await sendFile(reply, this.storage, { key: part.key, bytes: part.bytes, name: part.name ?? 'file', cacheControl });
  }

  private async postOf(token: string, client: string): Promise<Post> {
    const { post, by } = await this.links.holder(token, client);
    if (by.expired) throw new NotFoundException();
    return post;
  }
}
