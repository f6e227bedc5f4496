import { safeHref } from '#libs/rendering';
import type { Item, Line, List } from './line.js';

export type Attributes = Record<string, string | undefined>;

/** What holds for everything inside an element. */
export interface Scope extends Pick<Line, 'quote' | 'style' | 'items' | 'zone'> {
  marks: readonly string[];
  href?: string | undefined;
  list?: List;
  hidden?: boolean;
  keepsBreaks?: boolean;
  /** Word writes a list's bullet or number as text, in an element of its own. */
  isBullet?: boolean;
  inWingdings?: boolean;
  /** What the element's edges do to the text around it. */
  edge: 'none' | 'space' | 'line' | 'paragraph';
}

const MARKS: [mark: string, tags: RegExp, on?: RegExp, off?: RegExp][] = [
  ['strong', /^(b|strong)$/, /font-weight:(bold|[6-9]00)/, /font-weight:(normal|400)/],
  ['em', /^(i|em|cite)$/, /font-style:italic/, /font-style:normal/],
  ['u', /^u$/],
  ['s', /^(s|strike|del)$/, /text-decoration(-line)?:line-through/],
  ['sub', /^sub$/],
  ['sup', /^sup$/],
  ['code', /^(code|kbd)$/],
];
const STYLES = new Map<string, Line['style']>(
  Object.entries({ h1: 'h2', h2: 'h2', h3: 'h3', h4: 'h4', h5: 'h4', h6: 'h4', pre: 'pre' } as const),
);
const UNSEEN = /^(script|style|title|template|svg|math|select|textarea|iframe|xml)$/;
const LINE = /^(div|li|tr|dt|dd|table|center|address|section|article|header|footer|figure|figcaption|caption|body)$/;
const PARAGRAPH = /^(p|h[1-6]|ul|ol|dl|blockquote|pre|hr)$/;
/** The signature elements of phones' mail apps are left out: people often type inside them. */
const SIGNATURE =
  /(^|\s)(x_|m_-?\d+)?(gmail_signature(_prefix)?|moz-signature|moz-txt-sig|protonmail_signature_block|signature|ymail_android_signature)(\s|$)/i;
const CLOUD = /gmail_drive_chip|x-apple-maildrop|OwaReferenceAttachments|cloudAttachmentListRoot/i;
const DEEPEST = 8;

export function scopeOf(tag: string, attributes: Attributes, outer: Scope): Scope {
  const css = (attributes.style ?? '').replace(/\s+/g, '').toLowerCase();
  const names = `${attributes.class ?? ''} ${attributes.id ?? ''}`;
  // Written out, because a spread of objects of many shapes costs several times as much as all the rest here.
  const scope: Scope = {
    quote: outer.quote,
    style: outer.style,
    items: outer.items,
    zone: outer.zone,
    href: outer.href,
    list: outer.list,
    hidden: outer.hidden,
    keepsBreaks: outer.keepsBreaks,
    isBullet: outer.isBullet,
    inWingdings: /font-family:["']?wingdings/.test(css),
    marks: marksOf(tag, css, outer.marks),
    edge: edgeOf(tag, css, names),
  };
  const items = (item: Item): Item[] => [...(outer.items ?? []).slice(0, DEEPEST), item];

  if (UNSEEN.test(tag) || isHiddenBy(css) || 'hidden' in attributes) scope.hidden = true;
  if (tag === 'a') scope.href = safeHref(attributes.href);
  if (tag === 'pre' || /white-space:pre/.test(css)) scope.keepsBreaks = true;
  // Thunderbird puts ordinary text in <pre>.
  if (STYLES.has(tag) && !names.includes('moz-') && !('wrap' in attributes)) scope.style = STYLES.get(tag);
  // Gmail indents with a blockquote that has no bar.
  if (tag === 'blockquote' && !/(^|;)border:none/.test(css)) scope.quote = Math.min(outer.quote + 1, DEEPEST * 4);
  if (tag === 'ul' || tag === 'ol') scope.list = { ordered: tag === 'ol', start: Number(attributes.start) || 1 };
  if (tag === 'li') scope.items = items({ list: outer.list ?? { ordered: false, start: 1 } });
  if (css.includes('mso-list:ignore')) scope.isBullet = true;
  if (SIGNATURE.test(names)) scope.zone = 'signature';
  if (CLOUD.test(names)) scope.zone = 'cloud';
  return scope;
}

function isHiddenBy(css: string): boolean {
  const flattened = css.includes('overflow:hidden') && /(^|;)max-height:0(px)?(;|!|$)/.test(css);
  return flattened || /(^|;)(display:none|visibility:hidden)/.test(css);
}

function marksOf(tag: string, css: string, outer: readonly string[]): readonly string[] {
  if (!css && !MARKS.some(([mark, tags]) => tags.test(tag) && !outer.includes(mark))) return outer;
  const marks = MARKS.filter(
    ([mark, tags, on, off]) => !off?.test(css) && (outer.includes(mark) || tags.test(tag) || on?.test(css)),
  ).map(([mark]) => mark);
  return marks.join() === outer.join() ? outer : marks;
}

function edgeOf(tag: string, css: string, names: string): Scope['edge'] {
  // Outlook makes each line a paragraph without margins, and an empty one of each gap.
  if (
    tag === 'p' &&
    (/Mso(Normal|PlainText|ListParagraph)/.test(names) || /margin(-bottom)?:0(px|in|cm|pt)?(;|$)/.test(css))
  )
    return 'line';
  if (PARAGRAPH.test(tag)) return 'paragraph';
  if (LINE.test(tag)) return 'line';
  return tag === 'td' || tag === 'th' ? 'space' : 'none';
}

/** An image's width or height in pixels, from its style or its attribute. */
export function pixels(attributes: Attributes, side: 'width' | 'height'): number | undefined {
  const styled = new RegExp(`(?:^|;) ?${side}: ?(\\d+)(?:\\.\\d+)?px`, 'i').exec(attributes.style ?? '');
  const digits = (styled ?? /^(\d+)(?:px)?$/i.exec(attributes[side] ?? ''))?.[1];
  return digits === undefined ? undefined : Number(digits);
}
