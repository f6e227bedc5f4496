import type { Blog } from '#libs/blogs';
import { type Translator, translatorFor } from '#libs/i18n';
import type { Subscriber } from './subscriber.js';

/** In the subscriber's own language if one is set, else the blog's, and on the blog's clock. */
export function subscriberTranslator(
  { language }: Pick<Subscriber, 'language'>,
  blog: Pick<Blog, 'language' | 'timeZone'>,
): Translator {
  return translatorFor(language ?? blog.language, blog.timeZone);
}
