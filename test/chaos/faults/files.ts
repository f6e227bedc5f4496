import { DEADLY_MAIL, DEADLY_PHOTO } from '../author.js';
import { pause } from '../waiting.js';
import type { Fault, Scene } from './fault.js';

const failWrites =
  (code: 'ENOSPC' | 'EROFS') =>
  async ({ orders, options, author }: Scene) => {
    orders.give('storage', code);
    await author.send();
    await pause(Math.max(options.away / 4, 2));
    orders.withdraw('storage');
  };

/** The order stands until the run's end. */
const sendDeadly =
  (deadly: 'mail' | 'photo', mark: string) =>
  ({ orders, author }: Scene) => {
    orders.give(`deadly-${deadly}`, mark);
    return author.send({ deadly, verdict: 'publish' });
  };

export const FILE_FAULTS: Fault[] = [
  { name: 'storage-full', on: ['storage'], strike: failWrites('ENOSPC') },
  { name: 'storage-read-only', on: ['storage'], strike: failWrites('EROFS') },
  { name: 'deadly-mail', on: [], strike: sendDeadly('mail', DEADLY_MAIL) },
  { name: 'deadly-photo', on: [], strike: sendDeadly('photo', DEADLY_PHOTO) },
];
