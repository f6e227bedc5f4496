import type { Notice } from '#libs/notices';
import type { Terms } from './subscriber.js';

/** Posts first published after `from`, and no later than `until`. */
export interface Period {
  from: string;
  until: string;
}

/** A row of `notices` that goes to a subscriber. These have their own queue, `digest`. */
export type ReaderNotice = Omit<Notice, 'kind' | 'details'> & { subscriberId: string } & (
    { kind: 'confirmation'; details: Terms } | { kind: 'digest'; details: Period }
  );
