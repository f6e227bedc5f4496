import { z } from 'zod';
import type { PostListView } from '#libs/posts';
import { MAX_QUERY_LENGTH } from '../../blog/blog-search-page.js';
import { readFields } from '../../review/forms/fields.js';
import type { Member } from '../access.js';

export const POST_VIEWS = ['all', 'drafts', 'scheduled', 'published', 'off'] as const;

/** What a list of posts shows. It travels in the query string, and in the forms that lead back to the list. */
export interface ListState {
  view: PostListView;
  /** Other authors' posts too. */
  everyone: boolean;
  query: string;
  cursor?: string | undefined;
  /** The posts have tick boxes, of which `none` or `all` start ticked. */
  select?: 'none' | 'all' | undefined;
}

/** Only someone who posts, and who can also see others' posts, has the choice. */
export function canChooseWhose({ roles }: Member): boolean {
  return roles.includes('author') && roles.length > 1;
}

export function readListState(member: Member, sent: unknown, view?: PostListView): ListState {
  const fields = readFields(sent);
  const shown = view ?? [...POST_VIEWS, 'queue' as const].find((one) => one === fields.get('view')) ?? 'all';
  return {
    view: shown,
    everyone: shown === 'queue' || fields.get('whose') === 'everyone' || !member.roles.includes('author'),
    query: (fields.get('q') ?? '').slice(0, MAX_QUERY_LENGTH).trim(),
    cursor: z.guid().safeParse(fields.get('cursor')).data,
    select: (['none', 'all'] as const).find((one) => one === fields.get('select')),
  };
}

export function listFields(member: Member, { view, everyone, query, cursor, select }: ListState): [string, string][] {
  const whose = everyone && view !== 'queue' && canChooseWhose(member) && 'everyone';
  const fields = Object.entries({ view: view !== 'all' && view, whose, q: query, cursor, select });
  return fields.filter((field): field is [string, string] => Boolean(field[1]));
}

export function listPath(member: Member, state: ListState): string {
  const isQueue = state.view === 'queue';
  const query = String(new URLSearchParams(listFields(member, isQueue ? { ...state, view: 'all' } : state)));
  return `${member.base}/${isQueue ? 'queue' : 'posts'}${query && `?${query}`}`;
}
