import type { Type } from '@nestjs/common';
import type { NoticeKind } from '#libs/notices';
import type { Kind } from './kind.js';
import { PublishedKind } from './published.js';
import { RefusalKind } from './refusal.js';
import { RejectedKind } from './rejected.js';
import { ReminderKind } from './reminder.js';
import { ReviewKind } from './review.js';

/** A new kind is a line in `NoticeDetails`, a file in this folder, and a line here. */
export const KINDS: { [Name in NoticeKind]: Type<Kind<Name>> } = {
  review: ReviewKind,
  reminder: ReminderKind,
  published: PublishedKind,
  rejected: RejectedKind,
  refusal: RefusalKind,
};
