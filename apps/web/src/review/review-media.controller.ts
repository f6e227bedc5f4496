import { Controller, Get, Ip, NotFoundException, Param, Res, UseFilters } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { validate as isId } from 'uuid';
import { type ActorRole, canOfferAsFile, isModerating, PhotoRepository, type Post, RevisionAccess } from '#libs/posts';
import { Storage } from '#libs/storage';
import { sendFile, sendRendition } from '../http/send-media.js';
import { InvalidLinkFilter } from './invalid-link.filter.js';
import { ReviewLoader } from './review-loader.js';

const cacheControl = 'no-store';

/** A preview's photos and files, which have no public address yet. A photo's original is never served. */
@Controller('review/:token')
@UseFilters(InvalidLinkFilter)
export class ReviewMediaController {
  constructor(
    private readonly reviewLoader: ReviewLoader,
    private readonly revisionAccess: RevisionAccess,
    private readonly photos: PhotoRepository,
    private readonly storage: Storage,
  ) {}

  @Get('media/:id/:name')
  async rendition(
    @Param() { token, id, name }: { token: string; id: string; name: string },
    @Ip() client: string,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const { post, by } = await this.authorise(token, client);
    const photo = isId(id) ? await this.photos.find(id) : null;
    const media = photo?.postId === post.id && photo.media;
    if (!media || (isModerating(by) && !(await this.revisionAccess.findPart(post, by, id))))
      throw new NotFoundException();
    await sendRendition(reply, this.storage, { media, name, cacheControl });
  }

  @Get('files/:id')
  async file(
    @Param() { token, id }: { token: string; id: string },
    @Ip() client: string,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const { post, by } = await this.authorise(token, client);
    const part = await this.revisionAccess.findPart(post, by, id);
    if (!part?.key || !canOfferAsFile(part)) throw new NotFoundException();
    await sendFile(reply, this.storage, { key: part.key, bytes: part.bytes, name: part.name ?? 'file', cacheControl });
  }

  private async authorise(token: string, client: string): Promise<{ post: Post; by: ActorRole }> {
    const { post, by } = await this.reviewLoader.authorise(token, client);
    if (by.expired) throw new NotFoundException();
    return { post, by };
  }
}
