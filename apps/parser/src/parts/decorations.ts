import type { MessageCode } from '#libs/i18n';
import type { FilePart, PixelSize } from '#libs/mime';
import type { Line, Placement } from '../body/line.js';
import { REASONS } from '../trimming/reasons.js';
import { isPhotographSized } from './kinds.js';

/** A picture, and what stands around it. */
export interface PictureInContext {
  part: FilePart;
  placement: Placement;
  line: Line;
  /** No more of the author's words follow it, except a sign-off's. */
  closes: boolean;
  /** It stands in or below a sign-off or contact details. */
  signed: boolean;
  /** The words above it end in a colon. */
  announced: boolean;
  learnt: boolean;
  fromGateway: boolean;
}

export interface DecorationEvidence {
  reason: MessageCode;
  /** In a mail with no photo and fewer words than this, the picture is the whole point, and is a photo after all. */
  unlessUnder: number;
}

export const SPACER = 'partReason.spacer';
const LOGO = 'partReason.logo';
const SIGNATURE = 'partReason.signature';
const GATEWAY_PAGE = 'partReason.gatewayPage';
const ARTWORK_NAME =
  /(?<![a-z])(?:sig|signature|icon|header|footer|divider|masthead|badge|button|smiley|emoji|facebook|twitter|linkedin|instagram|youtube)(?![a-z])|logo|banner|spacer|dottedline|^outlook-/i;
const SIGNED = new Set<string | undefined>([
  REASONS.signature,
  REASONS.likelySignature,
  REASONS.learnt,
  REASONS.notice,
]);
const OUTSIDE = new Set<string | undefined>([REASONS.beforeStart, REASONS.afterEnd]);
const A_CAPTION = 15;
export const A_FEW_SENTENCES = 60;

const sure = (reason: MessageCode): DecorationEvidence => ({ reason, unlessUnder: 0 });
const unsure = (reason: MessageCode, unlessUnder = A_FEW_SENTENCES): DecorationEvidence => ({ reason, unlessUnder });

/** Why a picture may be no photo. One of a photograph's size is a photo, unless the mail client says otherwise. */
export function findDecorationEvidence(sighting: PictureInContext): DecorationEvidence | null {
  const { part, placement, line } = sighting;
  if (line.cut === REASONS.quote) return unsure('partReason.quoted', 1);
  if (placement.isEmoji) return sure('partReason.emoji');
  if (line.zone === 'link-card') return sure('partReason.linkPreview');
  const inSignature = SIGNED.has(line.cut) || line.zone === 'signature';
  const size = sizeSeen(sighting, inSignature);
  if (!size) return null;
  if (isPhotographSized({ size })) return suspectLarge(size, sighting);
  if (OUTSIDE.has(line.cut)) return sure('partReason.outsideMarks');

  const { content } = part;
  const { named, inline } = labelsOf(part);
  const [short, long] = [Math.min(size.width, size.height), Math.max(size.width, size.height)];
  const isJpeg = content.type === 'image/jpeg';
  const look: Look = {
    ...size,
    short,
    long,
    isJpeg,
    inSignature,
    named: named || ARTWORK_NAME.test(placement.alt ?? ''),
    snapshot: isJpeg && short >= 96 && long <= short * 2,
    inPage: placement.embedded || inline,
  };
  if (short <= 3 && !isJpeg && (look.inPage || content.type === 'image/gif')) return sure(SPACER);
  if (sighting.fromGateway) return suspectInMms(look);
  return look.inPage ? suspectInPage(look, sighting) : suspectAttached(look);
}

/** A photo may land in the signature's element too, but it is larger than a portrait or a banner made for one. */
function suspectLarge({ width, height }: PixelSize, { part, line }: PictureInContext): DecorationEvidence | null {
  if (!SIGNED.has(line.cut)) return null;
  const isBanner = width >= height * 2.5;
  const isJpeg = part.content.type === 'image/jpeg';
  if (isBanner && (!isJpeg || width < 1500)) return sure(SIGNATURE);
  if (line.zone !== 'signature' || Math.max(width, height) >= 1000) return null;
  return isJpeg && width !== height ? unsure(SIGNATURE) : sure(SIGNATURE);
}

/** What a picture's headers say of it. */
interface Labels {
  named: boolean;
  inline: boolean;
}

/** A text may show one picture thousands of times, and its headers may be long. */
const knownLabels = new WeakMap<FilePart, Labels>();

function labelsOf(part: FilePart): Labels {
  const known = knownLabels.get(part);
  if (known) return known;
  const { headers, name } = part;
  const id = headers.get('content-id');
  const labels = {
    named: [name, headers.get('content-location'), id?.split('@')[0]].some((text) => ARTWORK_NAME.test(text ?? '')),
    inline: id !== undefined && headers.parameterised('content-disposition').value !== 'attachment',
  };
  knownLabels.set(part, labels);
  return labels;
}

/** What can be told of a small picture without decoding it. */
interface Look extends PixelSize {
  short: number;
  long: number;
  isJpeg: boolean;
  inSignature: boolean;
  /** Its name or its description says that it is artwork. */
  named: boolean;
  /** It has the format and the shape of an old phone's photo. */
  snapshot: boolean;
  /** It is meant to show within the text. */
  inPage: boolean;
}

function suspectInMms({ short, long, isJpeg, named, inPage }: Look): DecorationEvidence | null {
  if (named || long > short * 2.2) return sure(short <= 6 ? SPACER : GATEWAY_PAGE);
  return inPage && short < 96 ? unsure(GATEWAY_PAGE, isJpeg ? A_FEW_SENTENCES : 0) : null;
}

/** Somebody chose to attach it, so its size alone says nothing. */
function suspectAttached({ short, named, snapshot }: Look): DecorationEvidence | null {
  if (short <= 3) return unsure(SPACER);
  return named && !snapshot ? unsure(LOGO) : null;
}

function suspectInPage(
  look: Look,
  { part, placement, closes, signed, announced, learnt }: PictureInContext,
): DecorationEvidence | null {
  const { width, height, short, long, named, snapshot } = look;
  if (short <= 3) return unsure(SPACER);
  if (learnt) return sure('partReason.repeatedLogo');
  if (look.inSignature) return sure(SIGNATURE);
  if (named) return snapshot ? unsure(LOGO) : sure(LOGO);
  if (announced && !signed) return null;
  // Outlook numbers the pictures of a signature like any other, and attaches them to a plain forward.
  const placed = placement.embedded || /^image\d{3}\./.test(part.name ?? '');
  if (signed && placed && (!snapshot || long <= 200))
    return snapshot && (placement.width ?? Infinity) > 150 ? unsure(SIGNATURE) : sure(SIGNATURE);
  if (snapshot) return null;
  if (long <= 72 || (width >= height * 3 && height <= 200))
    return unsure(LOGO, closes && placed ? A_CAPTION : A_FEW_SENTENCES);
  if (placement.linked) return unsure(LOGO);
  return closes && placed && short < 150 ? unsure('partReason.smallPicture') : null;
}

/** Logos are often stored larger than they are shown. So are photos, but those are larger still, or JPEGs. */
function sizeSeen({ part: { content }, placement, signed }: PictureInContext, inSignature: boolean): PixelSize | null {
  const { size } = content;
  if (!size || (placement.width ?? placement.height) === undefined) return size;
  const width = placement.width ?? ((placement.height ?? 0) * size.width) / size.height;
  const height = placement.height ?? (width * size.height) / size.width;
  const isJpeg = content.type === 'image/jpeg';
  if (width >= size.width) return size;
  const isBanner = width >= height * 2.5 && height <= 200;
  const mayBePhoto = isJpeg && width > 160 && width > height * 1.2 && isPhotographSized(content);
  if (inSignature && ((width <= 250 && !mayBePhoto) || isBanner)) return { width, height };
  if (signed && (width <= 150 || isBanner)) return { width, height };
  const isShrunkLogo = isJpeg ? Math.max(size.width, size.height) < 640 && width <= 72 : size.width < 1000;
  return isShrunkLogo && width <= 250 ? { width, height } : size;
}
