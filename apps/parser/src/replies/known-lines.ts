import { withoutLinks } from '#libs/notices';
import { BLANK, hasWords, type Line, wordCount } from '../body/line.js';
import type { SenderHabits } from '../draft.js';
import { trimLearntClosing } from '../habits/closings.js';
import { trimEnding } from '../trimming/ending.js';
import { isFooter } from '../trimming/footer-phrases.js';
import { DIVIDER } from '../trimming/patterns.js';
import { REASONS } from '../trimming/reasons.js';
import { isCourtesy, MAX_LINE_LENGTH, readCommandLine } from './command.js';
import { fold, hasPhrase, withoutCourtesy } from './phrases.js';
import { isDoubtful, isRefusal, withoutAddresses } from './second-thoughts.js';
import type { Vocabulary } from './vocabulary.js';

/** What a line that is no command is known to be. */
export type KnownLineKind = 'courtesy' | 'signature' | 'footer';

/** Who wrote a reply, as its `From` says. */
export interface ReplyAuthor {
  name: string;
  address: string;
}

const MAX_LINES = 100;
const MIN_WRAPPED_LENGTH = 50;
const PHONE = /\+?\(?\d[\d ()./-]{5,20}\d/g;
const DAY = /^\d{1,4}([./-])\d{1,2}\1\d{1,4}(?!\S)/;
const SEPARATOR = /[|•·,;/]| [-–—] /;
const CONTACT_LABEL =
  /^(?:\p{L}|tel\p{L}*|tlf|tlm|ph|phone|mob\p{L}*|movil|handy|cel\p{L}*|portable|fax|office|work|home|direct|e?-?mail|web\p{L}*|blog|instagram|whatsapp|тел\p{L}*|моб|電話|电话|携帯|手机|전화|puh\p{L}*|gsm)$/u;
const EXTENSION = /(?<=\d) ?(?:ext\.?|x) ?\d{1,5}\b/gi;
const PRONOUNS = / ?\((?:she|he|they)\/\p{L}{3,4}(?:\/\p{L}{3,6})?\)/iu;
const POSTCODE = /\b(?:\d{5}|\d{4}-\d{3}|[A-Z]{1,2}\d[A-Z\d]? \d[A-Z]{2})\b/;
const MOTTO = /^["“„«].{10,200}["”“»]$/;
/** Words that were typed before a legal notice need not end in a full stop, so its first word also starts a sentence. */
const SENTENCE_BREAK =
  /(?<=(?:\p{L}{3}|(?<!\p{L})\p{Ll}{2})[.!])\s+|(?<=。)|(?<=\p{L},?) (?=(?:This|The|Diese|Ce|Est[ae]|Quest[ao]|Dit|Deze) )/u;

/**
 * What each line of one stretch of a reply is known to be, if anything. A post may be trimmed on a guess, since
 * its author can undo that. A reply may not, so a line that those rules cut must also look like what it was cut as.
 */
export function knownLines(
  stretch: Line[],
  writer: ReplyAuthor,
  habits: SenderHabits,
  vocabulary: Vocabulary,
  fromButton: boolean,
): (KnownLineKind | undefined)[] {
  const lines = trimLearntClosing(trimEnding(stretch), habits);
  const learnt = trimLearntClosing(stretch, habits);
  const names = namesOf(writer);
  const worded = stretch.flatMap((line, index) => (hasWords(line) ? [index] : [])).slice(0, MAX_LINES);
  const at = (index: number): Line => lines[index] ?? BLANK;
  const short = worded.filter((index) => at(index).text.length <= MAX_LINE_LENGTH);
  const lastContact = short.findLast((index) => isContact(at(index).text)) ?? -1;
  // An element that holds the app's own footer holds no signature of the writer's.
  const isStock = short.some((index) => isMarked(at(index)) && isFooter(at(index).text));
  const opensWithName = (index: number): boolean => isName(at(index).text.split(SEPARATOR, 1)[0] ?? '', names);
  const markedName = short.find((index) => isMarked(at(index)) && opensWithName(index)) ?? -1;
  const holdsCommand = short.some(
    (index) => isMarked(at(index)) && readCommandLine(at(index).text, vocabulary)?.action,
  );

  const known: (KnownLineKind | undefined)[] = [];
  let signed = false;
  let ended = false;
  let delimited = false;
  for (const index of short) {
    const line = at(index);
    const { text, cut } = line;
    delimited ||= text.trim() === '--';
    const follows = known[index - 1] === 'signature' || at(index - 1).file !== undefined;
    if (signed && !follows && index > lastContact) ended = true;

    // A tap puts the cursor at either end of a signature, so a mark says nothing above the name or below the contacts.
    const isInside = index > markedName && (lastContact < 0 || index < lastContact) && (signed || !holdsCommand);
    // Nobody signs a button's mail: its signature is the app's, though unmarked.
    const isAppended = isMarked(line) ? !isStock && isInside : fromButton && signed && index < lastContact;

    const isSignature = (): boolean =>
      isName(text, names) ||
      // A link could be anything, unless a signature holds it.
      (isContact(text) && (signed || delimited || isMarked(line) || /[\p{L}\d]/u.test(withoutLinks(text)))) ||
      ((cut === REASONS.learnt || learnt[index]?.cut === REASONS.learnt) && !isRefusal(text)) ||
      (isAppended && !ended && !/^\p{Ll}/u.test(text) && !isDoubtful(text)) ||
      (isMarked(line) && signed && MOTTO.test(text) && !isRefusal(text)) ||
      ((signed || opensWithName(index)) &&
        !ended &&
        isAffiliation(text, names, index < lastContact, delimited || isMarked(line)));

    if (DIVIDER.test(text.trim())) known[index] = delimited ? 'signature' : 'courtesy';
    else if (isCourtesy(text)) known[index] = 'courtesy';
    else if (isKnownFooter(lines, index)) known[index] = 'footer';
    else if (isSignature()) known[index] = 'signature';
    signed ||= known[index] === 'signature';
  }
  return known;
}

export function isMarked({ zone }: Line): boolean {
  return zone === 'signature';
}

export function namesOf({ name, address }: ReplyAuthor): string[] {
  const words = fold(`${name} ${address.replace(/[+@].*/, '')}`.slice(0, 200)).match(/[\p{L}\p{M}]+/gu) ?? [];
  return words.filter((word) => !isRefusal(word) && (word.length > 3 || !isDoubtful(word)));
}

/** "Ana", "Thanks, Ana", "A.R." or "Dr Ana Maria Reis". */
export function isName(line: string, names: string[]): boolean {
  const text = line.replace(PRONOUNS, '');
  if (/[\d?？~"“]/.test(text) || isRefusal(text)) return false;
  const words = withoutCourtesy(text).match(/[\p{L}\p{M}]+|\p{Extended_Pictographic}/gu) ?? [];
  const isOwn = (word: string): boolean =>
    names.includes(word) ||
    names.some((first) => word.startsWith(first) && names.includes(word.slice(first.length))) ||
    (word.length === 1 && names.some((name) => name.startsWith(word)));
  const others = words.filter((word) => !isOwn(word) && !isCourtesy(word));
  if (others.length === words.length) return false;
  if (others.length === 0) return true;
  // `From` may give only a part of the name.
  const isFullName = /^(?:\p{Lu}\p{Ll}{1,2}\. )?\p{Lu}[\p{L}'’-]*(?: \p{Lu}[\p{L}'’.-]*){1,3}$/u;
  const name = text.replace(/^[^,]*, /, (signOff) => (isCourtesy(signOff) ? '' : signOff));
  const own = words.filter((word) => word.length > 1 && isOwn(word));
  return (
    others.length <= 2 &&
    // In "Ask Ana", the name is only mentioned.
    (own.length > 1 || (own.length === 1 && words.find((word) => word.length > 2) === own[0])) &&
    isFullName.test(name) &&
    !isDoubtful(others.join(' '))
  );
}

/** Addresses, links and phone numbers, with nothing else but their labels. */
function isContact(text: string): boolean {
  const isPhone = (number: string): boolean => number.replace(/\D/g, '').length >= 7 && !DAY.test(number);
  const rest = withoutAddresses(text)
    .replace(EXTENSION, '')
    .replace(PHONE, (number) => (isPhone(number) ? ' ' : number))
    .replace(/(?<!\S)@[\w.]+/g, ' ');
  const words = fold(rest).match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  return rest !== text && words.every((word) => CONTACT_LABEL.test(word)) && !isRefusal(rest);
}

/** A trade, a company or a place. Any words could be one, so unlisted ones need contact details below them, or an address's shape. */
function isAffiliation(text: string, names: string[], aboveContact: boolean, setApart: boolean): boolean {
  if (isDoubtful(text) || /[!…。]$|\p{Ll}{5}\.$/u.test(text)) return false;
  const parts = text.split(SEPARATOR).map((part) => part.replace(/[*_]/g, '').trim());
  return parts.filter(Boolean).every((part) => {
    if (isName(part, names) || isContact(part)) return true;
    const words = wordCount(part);
    if (words > 7 || /^\p{Ll}/u.test(part)) return false;
    // "Teacher must approve" names a trade too.
    const isSentence = (part.match(/(?<!\S)\p{Ll}{4}/gu)?.length ?? 0) > 1;
    if (hasPhrase('trade', part)) return aboveContact || !isSentence;
    if (POSTCODE.test(part) && !/\p{Ll}/u.test(part)) return true;
    const isTitleCase = /\p{Lu}\p{Ll}/u.test(part) && !/(?<!\S)\p{Ll}\p{L}{3}|(?<!\S)\p{Ll}+$/u.test(part);
    return isTitleCase && (aboveContact || POSTCODE.test(text) || (setApart && parts.length > 1));
  });
}

function isKnownFooter(lines: Line[], index: number): boolean {
  const { text, cut } = lines[index] ?? BLANK;
  if (cut === REASONS.notice) return isLegalText(lines, index);
  // A footer counts wherever it stands, so that the help mail names the line below it.
  // Capitals and numbers pass there as a phone's model.
  if (isFooter(text)) return !isRefusal(text) && !isDoubtful(text.replace(/\S*\p{Ll}\S*/gu, ''));
  // A line that was cut along with a whole footer is no part of it. In Portuguese, "no" is "on the".
  const besideFooter = [index - 1, index + 1].some((other) => isFooter(lines[other]?.text ?? ''));
  return cut === REASONS.footer && !besideFooter && !isDoubtful(text.replaceAll(' no ', ' '));
}

/** A paragraph is cut whole, with whatever was typed into it. So each sentence on this line must be a legal one. */
function isLegalText(lines: Line[], index: number): boolean {
  const isPart = (line: Line | undefined): boolean => line?.cut === REASONS.notice && line.text !== '';
  const { text } = lines[index] ?? BLANK;
  const [above, below] = [lines[index - 1], lines[index + 1]];
  const sentencesOf = (words: string): string[] => words.split(SENTENCE_BREAK);
  const isOpen = (words: string): boolean => !/[.!。]$/.test(words);
  const before = above && isPart(above) && isOpen(above.text) ? sentencesOf(above.text).at(-1) : '';
  const after = below && isPart(below) && isOpen(text) ? sentencesOf(below.text)[0] : '';
  const isLegal = (sentence: string): boolean =>
    hasPhrase('legal', sentence) || isContact(sentence) || isCourtesy(sentence);
  // A line that is too short to have been wrapped stands for itself, unless it is the end of a sentence.
  const standsAlone = text.length < MIN_WRAPPED_LENGTH && (!before || isOpen(text) || /^\p{Lu}/u.test(text));
  if (standsAlone) return isLegal(text) && !(isOpen(text) ? isDoubtful(text) : isRefusal(text));
  return !isRefusal(text) && sentencesOf(`${before} ${text} ${after}`.trim()).every(isLegal);
}
