import type { Translator } from '#libs/i18n';
import { figuresOf } from '#libs/rendering';
import type { Post } from '../post.js';
import type { RevisionContent } from '../revision.js';

/** Text that is published outside the post's body: in lists, feeds and targets, or for screen readers. */
export function publishedMetadata(
  t: Translator,
  post: Pick<Post, 'slug'>,
  revision: RevisionContent,
): { name: string; says: string }[] {
  const { excerpt, categories, slug, blocks } = revision;
  return [
    { name: t('metadata.summary'), says: excerpt ?? '' },
    { name: t('metadata.categories'), says: categories.join(', ') },
    // A post keeps the address that it first had.
    { name: t('metadata.slug'), says: post.slug ? '' : (slug ?? '') },
    ...figuresOf(blocks).map(({ alt }, index) => ({
      name: t('metadata.altText', { number: index + 1 }),
      says: alt ?? '',
    })),
  ].filter(({ says }) => says);
}
