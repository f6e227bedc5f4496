import type { FilePart, Size } from '#libs/mime';
import type { Line, Placement } from '../body/line.js';
import { REASONS } from '../trimming/reasons.js';
import { isPhotographSized } from './kinds.js';

/** A picture, and what stands around it. */
export interface Sighting {
  part: FilePart;
  placement: Placement;
  line: Line;
  /** No more of the author's words follow it, except a sign-off's. */
  closes: boolean;
  /** It stands in or below a sign-off or contact details. */
  signed: boolean;
  learnt: boolean;
  fromGateway: boolean;
}

export interface Suspicion {
  reason: string;
  /** An unsure one gives way if the picture is the whole point of the mail. */
  sure: boolean;
}

export const SPACER = 'It is a spacer or a tracking pixel.';
const ARTWORK_NAME =
  /(?<![a-z])(?:sig|signature|icon|header|footer|divider|masthead|badge|button|smiley|emoji|facebook|twitter|linkedin|instagram|youtube)(?![a-z])|logo|banner|spacer|dottedline|^outlook-/i;
const SIGNED = new Set<string | undefined>([REASONS.signature, REASONS.learnt, REASONS.notice]);

/** Why a picture may be no photo. One that is merely attached is a photo whatever its size, unless a carrier added it. */
export function suspect(sighting: Sighting): Suspicion | null {
  const { part, placement, line, closes, signed, learnt, fromGateway } = sighting;
  const sure = (reason: string): Suspicion => ({ reason, sure: true });
  const unsure = (reason: string): Suspicion => ({ reason, sure: false });
  if (line.cut === REASONS.quote) return unsure('It is part of the quoted earlier mail.');
  if (line.cut === REASONS.afterEnd || line.cut === REASONS.beforeStart) {
    if (!isPhotographSized(part.content)) return sure('It stands outside the start and end marks.');
  }

  const inSignature = SIGNED.has(line.cut) || line.zone === 'signature';
  const size = sizeSeen(sighting, inSignature);
  if (!size || isPhotographSized({ size })) return null;
  const [short, long] = [Math.min(size.width, size.height), Math.max(size.width, size.height)];
  const named = [
    part.name,
    placement.alt,
    part.headers.get('content-location'),
    part.headers.get('content-id')?.split('@')[0],
  ].some((name) => ARTWORK_NAME.test(name ?? ''));
  const isJpeg = part.content.type === 'image/jpeg';
  const snapshot = isJpeg && short >= 96 && long <= short * 2;
  const related =
    placement.embedded ||
    (part.headers.get('content-id') !== undefined &&
      part.headers.parameterised('content-disposition').value !== 'attachment');

  if (fromGateway) {
    const artwork = named || long > short * 2.2 || (!isJpeg && related && short < 96);
    if (artwork) return short <= 6 ? sure(SPACER) : sure("It is part of the mobile carrier's page.");
    return related && short < 96 ? unsure("It is part of the mobile carrier's page.") : null;
  }
  if (!related) return short <= 2 ? unsure(SPACER) : named && !snapshot ? unsure('It is a logo or an icon.') : null;
  if (short <= 3) return isJpeg ? unsure(SPACER) : sure(SPACER);
  if (learnt) return sure('It closes several of your mails, so it is taken for your logo.');
  if (inSignature) return sure('It is part of the signature.');
  if (named) return { reason: 'It is a logo or an icon.', sure: !snapshot };
  if (snapshot) return null;
  if (placement.embedded && signed) return sure('It is part of the signature.');
  if (long <= 72) return unsure('It is a logo or an icon.');
  if (!placement.embedded) return null;
  if (placement.linked || (size.width >= size.height * 3 && size.height <= 200))
    return unsure('It is a logo or a banner.');
  return closes && short < 150 ? unsure('It is a small picture below the text, as logos are.') : null;
}

/** Logos are often stored larger than they are shown. So are photos, but those are larger still, or JPEGs. */
function sizeSeen({ part: { content }, placement }: Sighting, inSignature: boolean): Size | null {
  const { size } = content;
  if (!size || (placement.width ?? placement.height) === undefined) return size;
  const width = placement.width ?? ((placement.height ?? 0) * size.width) / size.height;
  const height = placement.height ?? (width * size.height) / size.width;
  const isJpeg = content.type === 'image/jpeg';
  const shrunkLogo = isJpeg
    ? Math.max(size.width, size.height) < 640 && (inSignature || width <= 72)
    : inSignature || size.width < 1000;
  return shrunkLogo && width < size.width && width <= 250 ? { width, height } : size;
}
