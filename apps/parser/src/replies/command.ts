import { withoutDirectionMarks } from '#libs/notices';
import { type ReviewAction, REVIEW_ACTIONS } from '#libs/posts';
import { MAX_TITLE_LENGTH } from '#libs/rendering';
import { tagsIn } from '../directives/apply-directives.js';
import { unquoted } from '../directives/directive.js';
import { fold, patternOf, withoutCourtesy } from './phrases.js';

/** What a reply's own words ask for. */
export interface Command {
  action?: ReviewAction;
  /** From a line `reason: …` under a `reject` or an `unpublish`. */
  reason?: string;
  title?: string;
  tags?: string[];
}

const COMMAND_WORDS = {
  publish: 'publish',
  reject: 'reject',
  unpublish: 'unpublish',
  objects: ['it now', 'now', 'it', 'this post', 'this one', 'this', 'the post', 'my post', 'that'],
  title: ['title'],
  tags: ['tags', 'tag'],
  reason: ['reason'],
};

export const MAX_LINE_LENGTH = 2000;

// A question is no order, and neither is a word that is quoted, struck out, or beside a sign such as 👎 or ❌.
const DECORATION = /^(?:[\s.,;:!¡…。！、，*_()/\-–—👍✅🙏🙂😊😀😘❤\p{Emoji_Modifier}]|\ufe0f)*$/u;
const FIELD = /^(\p{L}+)\s*[:：]\s*(.*)$/u;
const OBJECT = new RegExp(`^ (?:${COMMAND_WORDS.objects.join('|')})(?!\\p{L})`, 'u');
const ACTION = patternOf(REVIEW_ACTIONS.map((action) => COMMAND_WORDS[action]));

/** Null unless every line is a command and they agree. No words at all ask for nothing. */
export function readCommand(words: string): Command | null {
  const command: Command = {};
  for (const line of linesOf(words)) {
    const read = readCommandLine(line);
    if (!read) return null;
    const repeats = read.action !== undefined && read.action === command.action;
    if (!repeats && Object.keys(read).some((name) => name in command)) return null;
    Object.assign(command, read);
  }
  const withdraws = command.action === 'reject' || command.action === 'unpublish';
  const edits = command.title !== undefined || command.tags !== undefined;
  return (withdraws ? edits : command.reason !== undefined) ? null : command;
}

/** The first line that is no command, or else the first that contradicts another. */
export function unclearLineOf(words: string): string | undefined {
  const lines = linesOf(words);
  return (
    lines.find((line) => !readCommandLine(line)) ??
    lines.slice(0, 10).find((_, index) => !readCommand(lines.slice(0, index + 1).join('\n')))
  );
}

export function readCommandLine(line: string): Command | null {
  if (line.length > MAX_LINE_LENGTH) return null;
  return readField(line) ?? readAction(line);
}

/** "Thanks!", "Yes please" or "Kind regards,". */
export function isCourtesy(text: string): boolean {
  return DECORATION.test(withoutCourtesy(text));
}

export function mentionsAction(text: string): boolean {
  return fold(text).search(ACTION) >= 0;
}

function linesOf(words: string): string[] {
  return withoutDirectionMarks(words)
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);
}

/** One command word, with nothing around it but courtesy. */
function readAction(line: string): Command | null {
  const text = fold(line).replace(/\s+/g, ' ');
  const [found] = text.matchAll(ACTION);
  const action = REVIEW_ACTIONS.find((one) => COMMAND_WORDS[one] === found?.[0]);
  if (!found || !action) return null;
  const [before, after] = [text.slice(0, found.index), text.slice(found.index + found[0].length)];
  // Without its accent, "sí" is "if".
  if (/(?<!\p{L})si\W*$/u.test(after) && !/s[íì]/iu.test(line.normalize('NFC'))) return null;
  return isCourtesy(before) && isCourtesy(after.replace(OBJECT, '')) ? { action } : null;
}

function readField(line: string): Command | null {
  const [, label = '', value = ''] = FIELD.exec(line) ?? [];
  const is = (field: 'title' | 'tags' | 'reason'): boolean => COMMAND_WORDS[field].includes(label.toLowerCase());
  if (is('tags')) return { tags: tagsIn([value]) };
  const text = Array.from(
    unquoted(value)
      .replace(/[\s\p{Cc}\p{Cs}]+/gu, ' ')
      .trim(),
  );
  if (text.length === 0) return null;
  if (is('title')) return { title: text.slice(0, MAX_TITLE_LENGTH).join('') };
  return is('reason') ? { reason: text.join('') } : null;
}
