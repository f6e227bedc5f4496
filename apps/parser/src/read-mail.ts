import { message } from '#libs/i18n';
import { automaticReason, isReaction, type MimePart, readMime, UnreadableMailError } from '#libs/mime';
import { htmlToText } from '#libs/rendering';
import { ownParts } from './body/file-index.js';
import type { Draft, DraftContext } from './draft.js';
import { photoCounter } from './parts/photo-limit.js';
import { holdsOurNotice } from './trimming/tokens.js';

const PGP_MESSAGE = '-----BEGIN PGP MESSAGE-----';

/** A mail's parts, within the limits. Throws `UnreadableMailError` for what is no mail, is encrypted, or is too much. */
export async function readMail(
  raw: AsyncIterable<Uint8Array>,
  { limits, keep }: Pick<DraftContext, 'limits' | 'keep'>,
): Promise<MimePart> {
  const root = await readMime(raw, { limits, keep, onFile: photoCounter(limits.photos) });
  if (isEncrypted(root)) {
    throw new UnreadableMailError('encrypted', message('mailRefusal.encrypted'));
  }
  return root;
}

export function detectAutomaticMail(root: MimePart, fromDevice = false): Pick<Draft, 'automatic' | 'quotesNotice'> {
  const byHeaders = automaticReason(root.headers);
  // A device's gateway is a program, but a person wrote the words.
  if (byHeaders && !(fromDevice && byHeaders === 'program')) return { automatic: byHeaders, quotesNotice: false };
  if (isReaction(ownParts(root))) return { automatic: 'reaction', quotesNotice: false };
  if (holdsOurNotice(root)) return { automatic: 'noticeCopy', quotesNotice: true };
  const report = ownParts(root).some((part) =>
    /^message\/(global-)?(delivery-status|disposition-notification)$/.test(part.type),
  );
  return { automatic: report ? 'deliveryReport' : null, quotesNotice: false };
}

/** An encrypted attachment beside a readable text or photo is only an unreadable part. */
function isEncrypted(root: MimePart): boolean {
  const parts = ownParts(root);
  if (parts.some((part) => /^multipart\/encrypted$|rpmsg/.test(part.type))) return true;
  const readable = parts.some((part) =>
    part.kind === 'text'
      ? part.text.trim() !== '' && !part.text.includes(PGP_MESSAGE)
      : part.kind === 'file' && part.content.type.startsWith('image/'),
  );
  return !readable && parts.some((part) => (part.kind === 'file' ? part.encrypted : isPgpHtml(part)));
}

/** Browser extensions encrypt in webmail's editor, which then sends the result as HTML. */
function isPgpHtml(part: MimePart): boolean {
  const page = part.kind === 'text' && part.type === 'text/html' ? part.text.slice(0, 20_000) : '';
  return page.includes(PGP_MESSAGE) && htmlToText(page).startsWith(PGP_MESSAGE);
}
