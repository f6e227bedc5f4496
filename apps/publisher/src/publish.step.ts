import { Injectable } from '@nestjs/common';
import { type Publication, Publishing } from '#libs/posts';
import { type Claim, Handles, type Step } from '#libs/work';

/** An approved revision → the blog. */
@Injectable()
@Handles('publication')
export class PublishStep implements Step<Publication> {
  readonly concurrency = 2;

  constructor(private readonly publishing: Publishing) {}

  run(claim: Claim<Publication>): Promise<void> {
    return claim.finish(() => this.publishing.publish(claim.row));
  }
}
