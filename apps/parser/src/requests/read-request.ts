import { translatorFor } from '#libs/i18n';
import { replyWordsFor } from '#libs/notices';
import { htmlToText } from '#libs/rendering';
import type { Draft } from '../draft.js';
import { isCourtesy, MAX_LINE_LENGTH, readCommand } from '../replies/command.js';
import { fold, patternOf } from '../replies/phrases.js';
import { vocabularyOf } from '../replies/vocabulary.js';

/** A mail that is no post: it asks for `help`, or names an `action` without the key that a notice would give it. */
export type MailRequest = 'help' | 'action';

type RequestDraft = Pick<Draft, 'title' | 'subject' | 'blocks' | 'parts' | 'parentIds'>;

/** It needs no language, so an ordinary post costs no query. */
export function mayBeRequest(draft: RequestDraft): boolean {
  return markupOf(draft).length <= MAX_LINE_LENGTH && (draft.parentIds.length > 0 || !hasFiles(draft));
}

/** Null for a post. Only a mail that says nothing else is a request, so "Help" over a story stays a title. */
export function readRequest(draft: RequestDraft, languages: string[]): MailRequest | null {
  if (!mayBeRequest(draft)) return null;
  const { title, subject, parentIds } = draft;
  const words = htmlToText(markupOf(draft)).trim();
  const saysNothing = isCourtesy(fold(words));
  const { action, ...edits } = readCommand(saysNothing ? title : words, vocabularyOf(languages)) ?? {};
  const isMeant = action === 'unpublish' || (action && parentIds.length > 0 && !hasFiles(draft));
  // A reply to one's own mail can carry that mail's photos along.
  if (isMeant && !edits.title && !edits.tags && !(saysNothing && hasFiles(draft))) return 'action';
  if (hasFiles(draft)) return null;
  const asks = (text: string): boolean => asksForHelp(text, languages);
  return (saysNothing ? asks(title) : asks(words) && (asks(title) || !subject.trim() || parentIds.length > 0))
    ? 'help'
    : null;
}

function asksForHelp(text: string, languages: string[]): boolean {
  const words = [...languages, 'en'].flatMap((language) => replyWordsFor(translatorFor(language), 'help'));
  const folded = fold(text);
  const rest = folded.replace(patternOf(words.map(fold)), ',');
  return rest !== folded && isCourtesy(rest.replace(/[?¿？؟]/g, ''));
}

function markupOf({ blocks }: RequestDraft): string {
  return blocks.flatMap((block) => (block.kind === 'text' ? block.html : [])).join('<br>');
}

export function hasFiles({ parts }: RequestDraft): boolean {
  return parts.some(({ role }) => role !== 'decoration' && role !== 'empty');
}
