import type { Translator } from '#libs/i18n';
import type { MailSections } from '../layout/section.js';
import { callout } from '../layout/sections.js';
import { fullPostSections, type NoticePreview } from './post-sections.js';

/** Tells an author that someone else changed their post before approving it, and what it now says. */
export function rewriteSections(t: Translator, rewrite: NoticePreview | null): MailSections {
  if (!rewrite) return [];
  if (rewrite.extent === 'whole') return [callout(t('notice.rewritten')), ...fullPostSections(t, rewrite)];
  return [callout(t('notice.rewrittenTooLarge'))];
}
