import { hideTokens } from '#libs/notices';
import type { RevisionContent } from '../revision.js';

export function contentWithoutTokens({ datedAt, publishAt, ...words }: RevisionContent): RevisionContent {
  return { ...(JSON.parse(hideTokens(JSON.stringify(words))) as typeof words), datedAt, publishAt };
}
