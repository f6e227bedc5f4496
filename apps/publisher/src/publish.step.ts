import { Injectable } from '@nestjs/common';
import { type Publication, PublicationService } from '#libs/posts';
import { type Claim, Handles, type Step } from '#libs/work';
import { IndexScheduler } from './index-scheduler.js';

const MAX_WAIT_SECONDS = 60;

/** Publishes an approved revision on the blog. */
@Injectable()
@Handles('publication')
export class PublishStep implements Step<Publication> {
  readonly concurrency = 2;

  constructor(
    private readonly publicationService: PublicationService,
    private readonly indexScheduler: IndexScheduler,
  ) {}

  async run(claim: Claim<Publication>): Promise<void> {
    if (await this.publicationService.awaitsPhotos(claim.row)) {
      return claim.postpone(Math.min(claim.row.attempts, MAX_WAIT_SECONDS) * 1000);
    }
    await claim.finish(() => this.publicationService.publish(claim.row));
    this.indexScheduler.wake();
  }
}
