import { BLANK, cutFrom, hasWords, type Line } from '../body/line.js';
import { wasWrapped } from '../body/lines-to-html.js';
import { anyOf } from './patterns.js';
import { REASONS } from './reasons.js';

const LABEL = /^(?:caution|warning|attention|notice|achtung|vorsicht|external) ?[:!] ?/i;
const FROM_OUTSIDE = anyOf(
  '^external (?:e-?mail|sender|message)$',
  '^this (?:e-?mail|message) (?:is|was|has|came|comes|originate[sd])(?: sent| come| originated)? (?:from )?(?:an external (?:sender|source)|outside (?:of )?(?:the|your|our) (?:organi[sz]ation|company|university|network))$',
  "^you don['’]t often get email from \\S+@\\S+$",
  '^diese e-?mail (?:stammt|kommt) von (?:außerhalb (?:der|des|ihrer) \\p{L}+|einem externen absender)$',
  '^sie erhalten nicht (?:oft|häufig) (?:eine )?e-mails? von \\S+@\\S+$',
  "^ce (?:courriel|message) provient de l['’]extérieur de (?:l['’]|votre )organisation$",
);
const ADVICE = anyOf(
  "^(?:please )?(?:do not|don['’]t|(?:use|exercise) caution|be (?:careful|cautious))\\b.*\\b(?:links?|attachments?)\\b",
  '^(?:klicken|öffnen) sie .*(?:links|anhänge)|^ne cliquez .*liens?',
  '^(?:learn why this is important|erfahren sie, warum dies wichtig ist)(?: at)?$',
);
/** Proofpoint puts these around its banner. */
const FRAME = /^ZjQcmQRYFpfptBanner(?:Start|End)$/;
const MOST_LINES = 12;

/** Cuts the warning that a company's mail server puts above mail from outside. It may name the author's address. */
export function trimBanner(lines: Line[]): Line[] {
  const start = lines.findIndex(hasWords);
  let [end, warned] = [start, false];
  for (let index = start; index >= 0 && index < start + MOST_LINES;) {
    const { text, next } = unwrapped(lines, index);
    const sentences = sentencesOf(text);
    warned ||= sentences.some(warns);
    if (text && sentences.length === 0) break;
    if (!warned || !sentences.every((sentence) => warns(sentence) || ADVICE.test(sentence))) break;
    if (text) end = next;
    // Advice below an empty line is the author's.
    else if (!sentencesOf(unwrapped(lines, next).text).some(warns)) break;
    index = next;
  }
  return cutFrom(lines, start, REASONS.notice, end);
}

function warns(sentence: string): boolean {
  return FROM_OUTSIDE.test(sentence) || FRAME.test(sentence);
}

/** A line, with those that a mail client wrapped its last sentence onto. */
function unwrapped(lines: Line[], start: number): { text: string; next: number } {
  let next = start + 1;
  for (; next < start + MOST_LINES; next++) {
    const [above = BLANK, line = BLANK] = [lines[next - 1], lines[next]];
    if (!line.text || /[.!\]>]$/.test(above.text) || !wasWrapped(above, line)) break;
  }
  return {
    text: lines
      .slice(start, next)
      .map(({ text }) => text.slice(0, 1000))
      .join(' '),
    next,
  };
}

function sentencesOf(text: string): string[] {
  return text
    .replace(/<?https?:[^\s\]]+|[[\]*]/g, '')
    .trim()
    .replace(LABEL, '')
    .split(/[.!:](?:\s+|$)/)
    .map((sentence) => sentence.trim())
    .filter(Boolean);
}
