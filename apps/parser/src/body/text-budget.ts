import { message } from '#libs/i18n';
import { type MimeLimits, technicalLimit, textTooLong, throwOverLimit } from '#libs/mime';
import { NOTICE_TOKEN_PREFIX } from '#libs/tokens';
import type { Line } from './line.js';

/** Lines, and whatever divides one. Each becomes an object, so bytes alone do not bound the memory. */
const MAX_PIECES = 100_000;
/** A text of nothing but short web addresses grows about eight times on its way to HTML. */
const MAX_EXPANSION = 10;
/** So much HTML is no trouble, however short the text that it came from. */
const FREE_CHARACTERS = 500_000;
/** Where a link, a placeholder, a directive or a token may begin. */
const MARK = new RegExp(String.raw`[[\ufffc]|# ?img|:(?:start|end|excerpt|//)|www\.|${NOTICE_TOKEN_PREFIX}`, 'gi');

/** Counts what one mail's text expands to, attached mails included, and refuses the mail once that is too much. */
export class TextBudget {
  private pieces = 0;
  private sourceCharacters = 0;
  private linkCharacters = 0;
  private htmlCharacters = 0;

  constructor(private readonly limits: Pick<MimeLimits, 'textBytes'>) {}

  /** Text that is about to be read. A gateway's captions come as files, which no other limit on text covers. */
  addSource(text: string): void {
    if ((this.sourceCharacters += text.length) <= this.limits.textBytes) return;
    throwOverLimit(textTooLong(this.limits));
  }

  addPieces(count = 1): void {
    if ((this.pieces += count) <= MAX_PIECES) return;
    throwOverLimit(message('mailRefusal.tooManyLines', { limit: MAX_PIECES }));
  }

  /** Before any rule has cut the line up. Each piece of a link will carry the whole address. */
  addLine({ text, spans = [] }: Line): void {
    this.addPieces(countMarks(text));
    for (const span of spans) {
      if (span.href) this.checkExpansion((this.linkCharacters += span.href.length * (1 + countMarks(span.text))));
    }
  }

  /** What is written for the post or for its trimmed text. */
  addHtml(characters: number): void {
    this.checkExpansion((this.htmlCharacters += characters));
  }

  private checkExpansion(characters: number): void {
    if (characters <= Math.min(FREE_CHARACTERS + MAX_EXPANSION * this.sourceCharacters, 1.5 * this.limits.textBytes))
      return;
    throwOverLimit(technicalLimit('Its links and formatting would make too large a post.'));
  }
}

function countMarks(text: string): number {
  let count = 0;
  for (const _ of text.matchAll(MARK)) count++;
  return count;
}
