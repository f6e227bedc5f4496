import { z } from 'zod';
import { escapeHtml, tagSlug } from '#libs/rendering';
import { WordPressApiError, type WordPressApi } from './wordpress-api.js';

const term = z.object({ id: z.number(), name: z.string() });

/** The ids of these tags or categories, which are made where they are missing and the user may make them. */
export async function termIds(
  api: WordPressApi,
  route: 'tags' | 'categories',
  names: readonly string[],
  remarks: string[],
): Promise<number[]> {
  const ids = new Set<number>();
  for (const name of names) {
    // This is how WordPress stores a name. It would strip what looks like a tag.
    const stored = escapeHtml(name).replaceAll('&quot;', '"').replaceAll('&#39;', "'");
    const alike = await api.list(route, { search: stored, _fields: 'id,name' }, term);
    const existing = alike.find((candidate) => tagSlug(candidate.name) === tagSlug(stored));
    try {
      ids.add((existing ?? (await api.post(route, { name: stored }, term))).id);
    } catch (error) {
      if (!(error instanceof WordPressApiError) || !error.body || error.status === 401) throw error;
      if (error.body.data?.term_id) ids.add(error.body.data.term_id);
      else remarks.push(`"${name}" was left out of the ${route}. ${error.message}`);
    }
  }
  return [...ids];
}
