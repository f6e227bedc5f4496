import type { RevisionContent } from '#libs/posts';
import type { Draft } from './draft.js';

export function revisionContentOf(draft: Draft): RevisionContent {
  const { title, slug, excerpt, tags, categories, mustReview, blocks, trimmed, remarks } = draft;
  const parts = draft.parts.map(({ id, name, type, bytes, key, role, reason }) => ({
    id,
    name,
    type,
    bytes,
    key,
    role,
    reason,
  }));
  const words = storable({ title, slug, excerpt, tags, categories, blocks, parts, trimmed, remarks });
  return { ...words, datedAt: draft.date, publishAt: draft.publishAt, mustReview, coverId: null };
}

/** Postgres takes neither NUL nor half a surrogate pair. */
function storable<Data>(data: Data): Data {
  const mend = (_: string, value: unknown): unknown =>
    typeof value === 'string' ? value.replace(/[\0\p{Cs}]/gu, '') : value;
  return JSON.parse(JSON.stringify(data, mend)) as Data;
}
