import { z } from 'zod';
import { type Blog, personLanguage as language } from '#libs/blogs';
import {
  FREQUENCIES,
  isLockedOut,
  type Subscriber,
  SUBSCRIBER_STATES,
  subscriberAddress as address,
} from '#libs/subscribers';
import { blogPageQuery, time, toView } from '../http/schemas.js';

const frequency = z.enum(FREQUENCIES);
const state = z.enum(SUBSCRIBER_STATES);

export const subscribersQuery = blogPageQuery.extend({
  state: state.optional(),
  address: address.optional().meta({ example: 'reader@example.org' }),
});

export const newSubscriber = z
  .strictObject({
    address,
    frequency: frequency.default('weekly'),
    language: language.optional(),
    confirmed: z.boolean().default(false).describe('The reader has agreed elsewhere, so no confirmation mail is sent'),
  })
  .meta({ example: { address: 'reader@example.org', frequency: 'weekly' } });

export const subscriberChanges = z.strictObject({ frequency, language }).partial().meta({ example: {} });

export const subscriberSchema = z
  .object({
    id: z.uuid(),
    blogId: z.uuid(),
    address: z.string(),
    state,
    paused: z.boolean().describe('Active, but subscribed before the blog had its present password'),
    frequency,
    language,
    createdAt: time,
    confirmedAt: time.nullable(),
    endedAt: time.nullable(),
    bounce: z.string().nullable().describe('What the server said, if a hard bounce ended it'),
  })
  .meta({ id: 'Subscriber' });

export type SubscriberView = z.infer<typeof subscriberSchema>;

export function subscriberView(subscriber: Subscriber, blog: Blog): SubscriberView {
  const active = subscriber.state === 'active';
  const paused = active && isLockedOut(subscriber, blog);
  return toView(subscriberSchema, { ...subscriber, paused, endedAt: active ? null : subscriber.endedAt });
}
