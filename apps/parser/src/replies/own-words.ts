import { type NoticeText, withoutDirectionMarks } from '#libs/notices';
import { BLANK, cutWhere, hasWords, type Line } from '../body/line.js';
import type { SenderHabits } from '../draft.js';
import { fingerprint } from '../habits/closings.js';
import { trimBanner } from '../trimming/banners.js';
import { REASONS } from '../trimming/reasons.js';
import { MAX_LINE_LENGTH, readCommandLine } from './command.js';
import { introductionAbove } from './introduction.js';
import { isMarked, isName, knownLines, namesOf, type ReplyAuthor } from './known-lines.js';
import { fold } from './phrases.js';
import { findQuotation, KEY_LINE } from './quotation.js';
import { isRefusal } from './second-thoughts.js';
import { type Vocabulary, vocabularyOf } from './vocabulary.js';

export interface ReplyContext {
  habits: SenderHabits;
  /** The notice that it answers, unless an earlier release sent that. */
  notice?: NoticeText | undefined;
  /** Those whose reply words count besides English, the notice's first. */
  languages?: string[];
  /** Fingerprints of the lines that were not understood in the reply before. */
  unclearBefore?: string[] | undefined;
}

/** How a stretch above or below the quotation is read. */
interface Reading {
  writer: ReplyAuthor;
  habits: SenderHabits;
  vocabulary: Vocabulary;
  fromButton: boolean;
  /** Whether a plain yes or no there answers the notice. */
  takesAnswer: boolean;
}

/** Stands before a line that cannot be a command where it is, whatever it says. */
export const NO_COMMAND = '> ';
/** Known not to be a command. Nobody is shown why a reply's line was cut, so any reason would do. */
const PASSED_OVER = REASONS.footer;
/** A longer reply is not searched to its end, and so is never understood. */
const MAX_LINES = 5000;

/** Cuts each line of a reply that is known for what it is. Commands are left, and all that is unknown. */
export function markOwnWords(shown: Line[], writer: ReplyAuthor, context: ReplyContext): Line[] {
  const all = trimBanner(shown.slice(0, MAX_LINES).map(asRead));
  const quotation = findQuotation(all, context.notice);
  const { start = all.length, end = start, quoted = new Set<number>() } = quotation ?? {};
  const inQuotation = (line: Line, index: number): boolean => line.quote > 0 || (index >= start && index < end);

  // The writer's mail server may have put a warning above the notice.
  const isPicture = (line: Line, index: number): boolean => !line.text && inQuotation(line, index);
  const unquoted = cutBannerAbove(
    cutWhere(all, (line, index) => (quoted.has(index) || isPicture(line, index)) && REASONS.quote),
    start,
  );
  const introduction = new Set(quotation ? introductionAbove(unquoted, start, context.notice, writer.name) : []);
  const lines = cutWhere(unquoted, (_, index) => introduction.has(index) && REASONS.quote);

  const keyAt = quotation ? -1 : lines.findIndex(({ text }) => KEY_LINE.test(text));
  const reading = {
    writer,
    habits: context.habits,
    vocabulary: vocabularyOf(context.languages),
    fromButton: keyAt >= 0,
  };
  // Below a part of the notice, a yes may answer a question in the post.
  const quotesToEnd = all.slice(start, end).some(({ text }) => KEY_LINE.test(text));
  const read = (from: number, to?: number): Line[] => {
    const stretch = lines.slice(from, to).map((line, offset) => {
      const index = from + offset;
      if (inQuotation(line, index) || line.cut) return line;
      // A button's mail ends with its key, so what stood below the earlier reply too was put there by the mail app.
      const repeated = keyAt >= 0 && index > keyAt && context.unclearBefore?.includes(fingerprint(line.text));
      if (repeated && !isRefusal(line.text)) return { ...line, cut: REASONS.learnt };
      return KEY_LINE.test(line.text) ? { ...line, text: line.text.replace(KEY_LINE, '').trim() } : line;
    });
    return readStretch(stretch, { ...reading, takesAnswer: to !== undefined || quotesToEnd });
  };
  const inserted = lines.slice(start, end).map((line) => (hasWords(line) ? asNoCommand(line) : line));
  const unread = shown.slice(MAX_LINES).map((line) => (hasWords(line) ? asNoCommand(line) : line));
  return [...read(0, start), ...inserted, ...read(end), ...unread];
}

/** As bare text, a word that is struck out would read as if it were meant. */
function asRead(line: Line): Line {
  const struck = line.spans?.some(({ marks }) => marks.includes('s'))
    ? line.spans.map(({ text, marks }) => (marks.includes('s') ? `~${text}~` : text)).join('')
    : line.text;
  return { ...line, text: withoutDirectionMarks(struck) };
}

function asNoCommand(line: Line): Line {
  return { ...line, text: NO_COMMAND + line.text };
}

function cutBannerAbove(lines: Line[], start: number): Line[] {
  for (let from = Math.max(1, start - 12); from < start; from++) {
    const tried = trimBanner(lines.slice(from, start));
    if (!tried.some(hasWords)) return [...lines.slice(0, from), ...tried, ...lines.slice(start)];
  }
  return lines;
}

/** What the writer has above the quotation, or below it. */
function readStretch(stretch: Line[], { writer, habits, vocabulary, fromButton, takesAnswer }: Reading): Line[] {
  const names = namesOf(writer);
  const known = knownLines(
    stretch.map((line) => (line.cut ? BLANK : { ...line, quote: 0 })),
    writer,
    habits,
    vocabulary,
    fromButton,
  );
  let [signed, worded] = [false, false];
  return stretch.map((line, index): Line => {
    if (line.cut) return line;
    if (line.file) {
      // Under a command, a small drawing is a logo even with no name above it. A photo's size overrules this.
      const isLogo = signed || (worded && line.file.part?.content.type !== 'image/jpeg');
      return isLogo ? { ...line, cut: REASONS.signature } : line;
    }
    if (!line.text) return line;
    const text = withoutName(line.text, names, vocabulary);
    const command = readCommandLine(text, vocabulary);
    // A yes counts only where it was surely typed as one. "Sim" is a name too.
    const isStray =
      command?.answer &&
      (!takesAnswer || signed || isMarked(line) || names.some((name) => wordsOf(text).includes(name)));
    // "Title: Director" in a signature is no command, but some apps put the cursor in their signature's element.
    const mayCommand = line.quote === 0 && !signed && !(worded && isMarked(line) && text.includes(':'));
    worded = true;
    if (isStray && command.answer === 'yes' && known[index]) return { ...line, cut: PASSED_OVER };
    if (command) return mayCommand && !isStray ? { ...line, text } : asNoCommand(line);
    signed ||= known[index] === 'signature';
    return known[index] ? { ...line, cut: PASSED_OVER } : line;
  });
}

/** "Publish, thanks. Ana" */
export function withoutName(text: string, names: string[], vocabulary: Vocabulary): string {
  if (text.length > MAX_LINE_LENGTH || readCommandLine(text, vocabulary)) return text;
  const [, command = '', name = ''] = /^(.{1,100}[.,!。、，！–—-]) ?([^.,!。、，！]{1,60})\.?$/u.exec(text) ?? [];
  const read = readCommandLine(command, vocabulary);
  return (read?.action || read?.answer) && isName(name, names) ? command : text;
}

function wordsOf(text: string): string[] {
  return fold(text).match(/[\p{L}\p{M}]+/gu) ?? [];
}
