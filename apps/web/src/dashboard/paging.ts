import { z } from 'zod';
import type { Page, PageRequest } from '#libs/database';

const PAGE_SIZE = 30;

function pageAt(cursor: unknown): PageRequest {
  return { limit: PAGE_SIZE, cursor: z.guid().safeParse(cursor).data };
}

/** A page of a list, and whether it is a later one. */
export interface Listed<Row> extends Page<Row> {
  cursor?: string;
}

export async function listAt<Row>(
  cursor: unknown,
  list: (page: PageRequest) => Promise<Page<Row>>,
): Promise<Listed<Row>> {
  const page = pageAt(cursor);
  return { ...(await list(page)), cursor: page.cursor };
}
