import { type ActionWord, withoutDirectionMarks } from '#libs/notices';
import { MAX_TITLE_LENGTH } from '#libs/rendering';
import { tagsIn } from '../directives/apply-directives.js';
import { unquoted } from '../directives/directive.js';
import { fold, withoutCourtesy } from './phrases.js';
import { ACTION_MENTION, type PlainAnswer, type Vocabulary, vocabularyOf } from './vocabulary.js';

/** What a reply's own words ask for. */
export interface Command {
  action?: ActionWord;
  /** A plain yes or no, and nothing else. What it does depends on what the notice asked. */
  answer?: PlainAnswer;
  /** From a line `reason: …` under a `reject` or an `unpublish`. */
  reason?: string;
  title?: string;
  tags?: string[];
}

export const MAX_LINE_LENGTH = 2000;

// A question is no order, and neither is a word that is quoted, struck out, or beside a sign such as 👎 or ❌.
const DECORATION = /^(?:[\s.,;:!¡…。！、，،*_()/\-–—👍✅🙏🙂😊😀😘❤\p{Emoji_Modifier}]|\ufe0f)*$/u;
const FIELD = /^([\p{L}\p{M}-]+)\s*[:：]\s*(.*)$/u;
/** "Yes…" goes on in the writer's head. */
const HESITATION = /\.\.|。。/;
/** Without its accent, "sí" is "if", unless it opens the line and no clause follows it. */
const SI_AS_IF = /\p{L}\P{L}+si(?!\p{L})|^\P{L}*si\s+(?!por favor|porfa|gracias|per favore|grazie)\p{L}/u;

/** Null unless every line is a command and they agree. No words at all ask for nothing. */
export function readCommand(words: string, vocabulary = vocabularyOf()): Command | null {
  const all: Command = {};
  for (const line of linesOf(words)) {
    const read = readCommandLine(line, vocabulary);
    if (!read) return null;
    const repeats = (read.action && read.action === all.action) || (read.answer && read.answer === all.answer);
    if (!repeats && Object.keys(read).some((name) => name in all)) return null;
    Object.assign(all, read);
  }
  const { answer, ...command } = all;
  if (answer && Object.keys(command).length === 0) return { answer };
  // Beside a command, a yes is courtesy, but a no may take it back.
  if (answer === 'no') return null;
  const withdraws = command.action === 'reject' || command.action === 'unpublish';
  const edits = command.title !== undefined || command.tags !== undefined;
  return (withdraws ? edits : command.reason !== undefined) ? null : command;
}

/** The first line that is no command, or else the first that contradicts another. */
export function unclearLineOf(words: string, vocabulary = vocabularyOf()): string | undefined {
  const lines = linesOf(words);
  return (
    lines.find((line) => !readCommandLine(line, vocabulary)) ??
    lines.slice(0, 10).find((_, index) => !readCommand(lines.slice(0, index + 1).join('\n'), vocabulary))
  );
}

export function readCommandLine(line: string, vocabulary: Vocabulary): Command | null {
  if (line.length > MAX_LINE_LENGTH) return null;
  const field = readField(line, vocabulary);
  if (field || SI_AS_IF.test(line.normalize('NFKC').toLowerCase())) return field;
  const text = fold(line).replace(/\s+/g, ' ');
  return readAction(text, vocabulary) ?? readAnswer(text, vocabulary);
}

/** "Thanks!", "Yes please" or "Kind regards,". */
export function isCourtesy(text: string): boolean {
  return DECORATION.test(withoutCourtesy(text));
}

export function mentionsAction(text: string): boolean {
  return fold(text).search(ACTION_MENTION) >= 0;
}

function linesOf(words: string): string[] {
  return withoutDirectionMarks(words)
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);
}

/** One command word, with nothing around it but courtesy. */
function readAction(text: string, { actions, answers, objects }: Vocabulary): Command | null {
  const [found] = text.matchAll(actions.pattern);
  const action = found && actions.meanings.get(found[0]);
  if (!found || !action) return null;
  const sides = [text.slice(0, found.index), text.slice(found.index + found[0].length)];
  const withoutYes = (side: string): string =>
    side.replace(answers.pattern, (word) => (answers.meanings.get(word) === 'yes' ? ',' : word));
  const isPolite = (side: string): boolean => isCourtesy(withoutYes(withoutCourtesy(side).replace(objects, ',')));
  return sides.every(isPolite) ? { action } : null;
}

/** One yes or no. It says less than a command does, so only the courtesy of the reply's own languages may stand by it. */
function readAnswer(text: string, { answers, courtesy }: Vocabulary): Command | null {
  const [word, another] = text.match(answers.pattern) ?? [];
  const answer = word && answers.meanings.get(word);
  if (!answer || another || HESITATION.test(text)) return null;
  return DECORATION.test(text.replace(answers.pattern, ',').replace(courtesy, ',')) ? { answer } : null;
}

function readField(line: string, { fields }: Vocabulary): Command | null {
  const [, label = '', value = ''] = FIELD.exec(line) ?? [];
  const field = fields.meanings.get(fold(label));
  if (field === 'tags') return { tags: tagsIn([value.replaceAll('،', ',')]) };
  const text = Array.from(
    unquoted(value)
      .replace(/[\s\p{Cc}\p{Cs}]+/gu, ' ')
      .trim(),
  );
  if (text.length === 0) return null;
  if (field === 'title') return { title: text.slice(0, MAX_TITLE_LENGTH).join('') };
  return field === 'reason' ? { reason: text.join('') } : null;
}
