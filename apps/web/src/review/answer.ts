import { setTimeout as sleep } from 'node:timers/promises';
import type { Document } from '../http/document.js';
import type { Review } from './review.js';

/** What a form leads to: a page to load, or one that says why nothing happened. */
export type Answer = { goTo: string } | { status: number; page: Document };

/** Reads the link's post again. */
export type Reload = () => Promise<Review>;

const PAUSES_MS = [20, 40, 80, 160, 300, 400, 500, 500, 500, 500];

/** Gives another service a few seconds, so that the next page shows the result and not a promise of it. */
export async function briefly(reload: Reload, done: (review: Review) => boolean): Promise<Review> {
  let review = await reload();
  for (const pause of PAUSES_MS) {
    if (done(review)) break;
    await sleep(pause);
    review = await reload();
  }
  return review;
}
