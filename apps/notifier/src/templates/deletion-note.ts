import { deletionTimeOf, type Post } from '#libs/posts';
import type { Settings } from '#libs/settings';
import type { MailSection } from '../layout/section.js';
import { paragraph } from '../layout/sections.js';
import { formatDateTimeWithZone } from '../layout/format.js';
import type { NoticeContext } from './template.js';

/** Says when the post will be deleted, if it will. */
export function deletionNote(post: Post, settings: Settings, { blog, t }: NoticeContext): MailSection | null {
  const time = deletionTimeOf(post, settings);
  return time && paragraph(t('notice.deletion', { when: formatDateTimeWithZone(t, time, blog.timeZone) }));
}
