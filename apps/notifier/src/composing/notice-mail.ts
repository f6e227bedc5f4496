import type { Blog } from '#libs/blogs';
import { KEY_LABEL, type Notice } from '#libs/notices';
import type { OutgoingMail } from '#libs/sending';
import { maskSecrets } from '#libs/telemetry';
import type { NoticeContent } from '../templates/template.js';
import { renderMailBody } from '../layout/mail-body.js';
import { shortenLine } from '../layout/format.js';
import { fromDomain, keyReference, ownMailHeaders } from './headers.js';
import { replyButtons } from './reply-buttons.js';
import type { FromAddress } from './from-address.js';

export interface NoticeAddressing {
  blog: Pick<Blog, 'title' | 'plainNotices'>;
  from: FromAddress;
  replyTo: string | null;
  replyKey: string;
  /** The Message-ID of the mail that it threads under. */
  parent: string | null;
}

/** Adds what every notice has: the layout, the reply key and the headers of automatic mail. */
export function buildNoticeMail(
  notice: Pick<Notice, 'id' | 'recipient'>,
  content: NoticeContent,
  addressing: NoticeAddressing,
): OutgoingMail {
  const { blog, from, replyTo, replyKey, parent } = addressing;
  const { label, preheader, digest, mayBePlain = true } = content;
  const title = maskSecrets(content.title);
  const subject = `[${label}] ${shortenLine(title, 300)}`.trim();
  const keyLine = `${KEY_LABEL} ${replyKey}`;
  const route = { address: replyTo ?? from.address, noticeId: notice.id, title, keyLine };
  const sections = content.sections.flatMap((section) =>
    section && section.offers ? [section, replyButtons(section.offers, route)] : [section],
  );
  const body = { blogTitle: blog.title, label, subject, preheader, sections, keyLine };
  return {
    ...renderMailBody(body, { plain: blog.plainNotices && mayBePlain }),
    from,
    to: { name: '', address: notice.recipient },
    replyTo: replyTo ? { name: from.name, address: replyTo } : undefined,
    subject,
    messageId: `${replyKey}@${fromDomain(from)}`,
    inReplyTo: parent ?? undefined,
    references: [...(parent ? [parent] : []), keyReference(replyKey, from)],
    headers: ownMailHeaders(notice.id),
    digest,
  };
}
