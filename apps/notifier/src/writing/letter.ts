import { domainToASCII } from 'node:url';
import type { Blog } from '#libs/blogs';
import type { Notice } from '#libs/notices';
import { maskSecrets } from '#libs/telemetry';
import type { Wording } from '../kinds/kind.js';
import { framedHtml, framedText } from '../layout/frame.js';
import type { Piece } from '../layout/piece.js';
import { plainText } from '../layout/plain.js';
import { shortened } from '../layout/wording.js';
import type { Letter } from '../sending/index.js';
import type { Sender } from './sender-address.js';

export interface Addressing {
  blog: Pick<Blog, 'title' | 'plainNotices'>;
  from: Sender;
  replyTo: string | null;
  replyKey: string;
  /** The Message-ID of the mail that it threads under. */
  parent: string | null;
}

/** What every kind of notice has in common: its frame, its reply key, and the marks of a mail that a program sent. */
export function letterOf(notice: Pick<Notice, 'id' | 'recipient'>, wording: Wording, addressing: Addressing): Letter {
  const { blog, from, replyTo, replyKey, parent } = addressing;
  const { label, teaser, digest, mayBePlain = true } = wording;
  const subject = `[${label}] ${shortened(maskSecrets(wording.title), 300)}`.trim();
  const pieces = wording.pieces.filter((piece): piece is Piece => Boolean(piece));
  const framed = { blogTitle: blog.title, label, subject, teaser, pieces, keyLine: `Mailroll key: ${replyKey}` };
  const domain = domainToASCII(from.address.slice(from.address.lastIndexOf('@') + 1)) || 'mailroll.localhost';
  const body =
    blog.plainNotices && mayBePlain
      ? { text: withCrlf(plainText(pieces, framed.keyLine)) }
      : {
          text: withCrlf(framedText(framed)),
          html: withCrlf(framedHtml(framed)),
          attachments: pieces.flatMap(({ pictures = [] }) => pictures),
        };
  return {
    ...body,
    from,
    to: { name: '', address: notice.recipient },
    replyTo: replyTo ? { name: from.name, address: replyTo } : undefined,
    subject,
    messageId: `${replyKey}@${domain}`,
    inReplyTo: parent ?? undefined,
    // Relays replace Message-ID but leave this. It is another id than the mail's own, which would make a loop.
    references: [...(parent ? [parent] : []), `${replyKey}.key@${domain}`],
    headers: {
      'Auto-Submitted': 'auto-generated',
      'X-Auto-Response-Suppress': 'OOF, AutoReply',
      'X-Mailroll-Notice': notice.id,
    },
    digest,
  };
}

/** With bare line feeds, nodemailer's quoted-printable breaks short lines too, and the links in them. */
export function withCrlf(text: string): string {
  return text.replace(/\r?\n/g, '\r\n');
}
