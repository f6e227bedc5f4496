import type { FilePart } from '#libs/mime';
import type { ParsedMail } from '../parsed-mail.js';
import type { TrimReason } from '../trimming/reasons.js';

export interface Span {
  text: string;
  /** Tags of the allow-list, outermost first. */
  marks: readonly string[];
  href?: string | undefined;
}

export interface List {
  ordered: boolean;
  start: number;
}

/** One object for each item, shared by its lines. */
export interface Item {
  list: List;
}

/** A file at its place in the body. */
export interface Placement {
  /** Null for a picture that did not come with the mail. */
  part: FilePart | null;
  /** Whether the text refers to it. Otherwise it is merely attached. */
  embedded: boolean;
  alt?: string | undefined;
  caption?: string | undefined;
  /** The size that the HTML asks for, in pixels. */
  width?: number | undefined;
  height?: number | undefined;
  linked?: boolean;
  /** Its address means something only on the sender's device. Apple Mail attaches the picture all the same. */
  isLocal?: boolean;
  /** Its description is an emoji, which stands in the text in its place. */
  isEmoji?: boolean;
  /** The text shows the same picture in another size. */
  isSpare?: boolean;
}

/**
 * Plain text and HTML both become a list of lines, so that each rule is written once. A line with no
 * text and nothing else on it parts paragraphs. Rules do not drop lines: they set `cut`.
 */
export interface Line {
  text: string;
  /** The same text with its formatting, if it has any. */
  spans?: Span[] | undefined;
  /** Depth of quotation. */
  quote: number;
  style?: 'h2' | 'h3' | 'h4' | 'pre' | 'rule' | undefined;
  /** The list items that it is in, outermost first. */
  items?: readonly Item[] | undefined;
  /** What the mail client marked it as. `header` introduces an earlier mail, and `quoted` is one without quote marks. */
  zone?: 'signature' | 'header' | 'quoted' | 'cloud' | 'link-card' | undefined;
  /** It is plain text, which the mail client may have wrapped. */
  wrappable?: boolean;
  /** How many spaces it was typed with at its start. */
  indent?: number;
  /** It continues the line before, from which only a picture parts it. */
  continues?: boolean;
  file?: Placement;
  /** Postie's `#img1#`: the place for the nth photo. */
  wanted?: { number: number; caption: string | undefined };
  /** Jetpack's `[more]`. */
  endsExcerpt?: boolean;
  /** An attached mail. */
  mail?: ParsedMail | undefined;
  /** Why it is not in the post. */
  cut?: TrimReason | undefined;
}

export const BLANK: Line = { text: '', quote: 0 };

export function hasWords(line: Line): boolean {
  return line.text !== '' && !line.cut;
}

/** Whether it is an attachment, which no rule about text may cut. */
export function isAttached(line: Line): boolean {
  return line.mail !== undefined || line.file?.embedded === false;
}

export function isBlank(line: Line): boolean {
  return line.text === '' && !line.file && !line.mail && !line.wanted && !line.endsExcerpt && line.style !== 'rule';
}

/** Cuts the lines for which `why` has a reason. An earlier reason stands. */
export function cutWhere(lines: Line[], why: (line: Line, index: number) => TrimReason | false | undefined): Line[] {
  return lines.map((line, index) => {
    const cut = !line.cut && !isAttached(line) && why(line, index);
    return cut ? { ...line, cut } : line;
  });
}

export function cutFrom(lines: Line[], start: number, reason: TrimReason, end = lines.length): Line[] {
  return cutWhere(lines, (_, index) => index >= start && index < end && reason);
}

/** The indexes of the last lines with words, in order. */
export function lastWorded(lines: Line[], count: number): number[] {
  const found: number[] = [];
  for (let index = lines.length - 1; index >= 0 && found.length < count; index--) {
    if (hasWords(lines[index] ?? BLANK)) found.unshift(index);
  }
  return found;
}

export function textOf(lines: Line[]): string {
  return lines
    .filter((line) => !line.cut)
    .map((line) => line.text)
    .join('\n')
    .trim();
}

export function wordCount(text: string): number {
  // Scripts without spaces have about two characters to a word.
  return (
    text.match(/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]{1,2}|[\p{L}\p{N}][\p{L}\p{M}\p{N}'’@./-]*/gu)
      ?.length ?? 0
  );
}
