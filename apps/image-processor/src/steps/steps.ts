import { Injectable } from '@nestjs/common';
import type { Photo } from '#libs/posts';
import { type Claim, Handles, type Step } from '#libs/work';
import { Decoders } from './decoders.js';
import { Rendering } from './rendering.js';

@Injectable()
@Handles('photo')
export class PhotoStep implements Step<Photo> {
  readonly concurrency: number;

  constructor(
    private readonly rendering: Rendering,
    decoders: Decoders,
  ) {
    // One more than there are decoders, so that none stands idle while a photo is being stored.
    this.concurrency = decoders.size + 1;
  }

  run(claim: Claim<Photo>): Promise<void> {
    return this.rendering.run(claim);
  }
}

/** Videos have a queue and a decoder of their own, so a long one holds up no photo. */
@Injectable()
@Handles('video')
export class VideoStep implements Step<Photo> {
  readonly concurrency = 1;

  constructor(private readonly rendering: Rendering) {}

  run(claim: Claim<Photo>): Promise<void> {
    return this.rendering.run(claim);
  }
}
