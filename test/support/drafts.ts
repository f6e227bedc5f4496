import { inEnglish } from '#libs/i18n';
import { htmlToText } from '#libs/rendering';
import { checkSettings } from '#libs/settings';
import { draftPost } from '../../apps/parser/src/draft-post.js';
import { type Draft, type DraftContext, NO_HABITS } from '../../apps/parser/src/draft.js';
import { limitsOf } from '../../apps/parser/src/limits.js';
import { mail, type MailOptions } from './mail.js';

export const WRITTEN = new Date('2030-06-03T10:00:00Z');
export const LIMITS = limitsOf(checkSettings('command', {}));

export async function* chunked(raw: Buffer | string, size = 65_536) {
  const bytes = Buffer.from(raw);
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

/** A `keep` that holds blobs in memory. */
export function memoryStore() {
  const blobs = new Map<string, Buffer>();
  let count = 0;
  const keep: DraftContext['keep'] = async (source) => {
    const chunks = [];
    for await (const chunk of source instanceof Uint8Array ? [source] : source) chunks.push(chunk);
    const [key, blob] = [`blob-${++count}`, Buffer.concat(chunks)];
    blobs.set(key, blob);
    return { key, bytes: blob.length };
  };
  return { blobs, keep };
}

/**
 * The draft of a raw mail, or of one built from options, at a blog in Lisbon. `layout` has each block's text
 * or its photos' names, and `cut` each trimmed stretch as "reason: text". Reasons and remarks are in English.
 */
export async function draftOf(given: MailOptions | Buffer | string, context: Partial<DraftContext> = {}) {
  const isRaw = typeof given === 'string' || Buffer.isBuffer(given);
  const raw = isRaw ? given : await mail({ subject: 'Lisbon', date: WRITTEN, ...given });
  const { blobs, keep } = memoryStore();
  const defaults = { timeZone: 'Europe/Lisbon', receivedAt: WRITTEN, limits: LIMITS, habits: NO_HABITS, keep };
  const draft = await draftPost(chunked(raw), { ...defaults, ...context });
  const trimmed = draft.trimmed.map((cut) => ({ ...cut, reason: inEnglish(cut.reason) }));
  const texts = draft.blocks.flatMap((block) => (block.kind === 'text' ? [block.html] : []));
  return {
    ...draft,
    trimmed,
    parts: draft.parts.map((part) => ({ ...part, reason: part.reason && inEnglish(part.reason) })),
    remarks: draft.remarks.map((remark) => inEnglish(remark)),
    blobs,
    html: texts.join(''),
    text: texts.map(htmlToText).join('\n\n'),
    layout: layoutOf(draft),
    roles: Object.fromEntries(draft.parts.map(({ name, role }) => [name, role])),
    cut: trimmed.map(({ reason, html }) => `${reason}: ${htmlToText(html)}`),
  };
}

function layoutOf({ blocks, parts }: Draft) {
  const nameOf = ({ id }: { id: string }) => parts.find((part) => part.id === id)?.name;
  return blocks.map((block) => {
    if (block.kind === 'text') return htmlToText(block.html);
    if (block.kind === 'gallery') return block.photos.map(nameOf);
    return [nameOf(block.kind === 'photo' ? block.photo : block.kind === 'video' ? block.video : block)];
  });
}

/** A MIME entity, written out: headers, an empty line, a body. */
export function entity(headers: string | string[], body: Buffer | string = '') {
  return Buffer.concat([
    Buffer.from(
      `${[headers]
        .flat()
        .map((line) => `${line}\r\n`)
        .join('')}\r\n`,
    ),
    Buffer.from(body),
  ]);
}

export function base64Part(headers: string | string[], content: Buffer) {
  const lines = content.toString('base64').replace(/.{76}/g, '$&\r\n');
  return entity([...[headers].flat(), 'Content-Transfer-Encoding: base64'], lines);
}

let boundaries = 0;

export function multipart(subtype: string, parts: Buffer[], headers: string[] = []) {
  const boundary = `boundary-${++boundaries}`;
  const body = [...parts.flatMap((part) => [`--${boundary}\r\n`, part, '\r\n']), `--${boundary}--\r\n`];
  return entity(
    [...headers, `Content-Type: multipart/${subtype}; boundary="${boundary}"`],
    Buffer.concat(body.map((piece) => Buffer.from(piece))),
  );
}
