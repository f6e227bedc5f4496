import { createReadStream } from 'node:fs';
import { Injectable } from '@nestjs/common';
import { Drafting, type Photo, Photos } from '#libs/posts';
import type { Media, Rendition } from '#libs/rendering';
import { Storage } from '#libs/storage';
import { log } from '#libs/telemetry';
import type { Claim } from '#libs/work';
import { discard, type FreshRendition, type Rendered } from '../renditions/rendered.js';
import { UnusablePhoto } from '../unusable-photo.js';
import { Decoders } from './decoders.js';

/** Takes one photo or video from its original to stored renditions. */
@Injectable()
export class Rendering {
  constructor(
    private readonly decoders: Decoders,
    private readonly storage: Storage,
    private readonly photos: Photos,
    private readonly drafting: Drafting,
  ) {}

  async run(claim: Claim<Photo>): Promise<void> {
    const photo = claim.row;
    const moveOn = (): Promise<void> => this.drafting.moveOn(photo.postId, photo);
    const options = { type: photo.type, turns: photo.turns, keepLocation: false };
    try {
      const rendered = await this.storage.withFile(photo.originalKey, (path) => this.decoders.render(path, options));
      const media = await this.store(rendered).finally(() => discard(rendered));
      await claim.finish(async () => {
        await this.photos.saveMedia(photo.id, media, rendered.remarks);
        await moveOn();
      });
    } catch (error) {
      if (!(error instanceof UnusablePhoto)) throw error;
      log.info({ cause: String(error.cause ?? '') }, error.message);
      await claim.refuse(error.message, moveOn);
    }
  }

  private async store({ width, height, placeholder, exposure, renditions }: Rendered): Promise<Media> {
    const stored = await Promise.all(renditions.map((rendition) => this.put(rendition)));
    return { width, height, placeholder, exposure, renditions: stored };
  }

  private async put(fresh: FreshRendition): Promise<Rendition> {
    const { name, type, width, height } = fresh;
    const blob = await this.storage.put('data' in fresh ? fresh.data : chunksOf(fresh.file));
    return { name, type, width, height, ...blob };
  }
}

/** Opens the file only when storage starts to read, so that a failure before then leaves nothing open. */
async function* chunksOf(file: string): AsyncIterable<Uint8Array> {
  yield* createReadStream(file, { highWaterMark: 2 ** 20 });
}
