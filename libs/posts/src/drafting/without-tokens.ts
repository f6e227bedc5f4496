import type { RevisionContent } from '../revision.js';

/** A review link that is pasted into a post would let every reader edit it. */
export function withoutTokens(text: string): string {
  return text.replace(/(mr[lk]_)[0-9a-f]{32}/gi, '$1…');
}

export function contentWithoutTokens({ datedAt, publishAt, ...words }: RevisionContent): RevisionContent {
  return { ...(JSON.parse(withoutTokens(JSON.stringify(words))) as typeof words), datedAt, publishAt };
}
