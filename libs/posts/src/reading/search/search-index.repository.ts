import { Injectable } from '@nestjs/common';
import { Database } from '#libs/database';
import { MAX_SEARCHED_HTML, type SearchedContent } from './terms.js';

const MAX_BATCH_POSTS = 50;
const MAX_BATCH_BYTES = 200_000;

export interface UnindexedPost extends SearchedContent {
  postId: string;
  revisionId: string;
  blogId: string;
  language: string;
}

export interface IndexEntry {
  postId: string;
  revisionId: string;
  terms: string[];
  tags: { name: string; address: string }[];
}

// Text blocks are cut in the database, since one post can hold megabytes.
const UNINDEXED = `
  WITH waiting AS (
    SELECT post_id, revision_id, blog_id, place FROM listings
    WHERE NOT indexed AND blog_id = (
      SELECT blog_id FROM listings WHERE NOT indexed AND blog_id > $1 ORDER BY blog_id LIMIT 1)
    ORDER BY place DESC LIMIT ${MAX_BATCH_POSTS}),
  sized AS (
    SELECT waiting.*, sum(blocks_bytes) OVER (ORDER BY place DESC) - blocks_bytes bytes_before
    FROM waiting JOIN revisions ON id = revision_id)
  SELECT sized.post_id, revision_id, blog_id, (SELECT language FROM blogs WHERE id = blog_id), title, excerpt, tags, categories,
    (SELECT coalesce(jsonb_agg(
       CASE WHEN block ? 'html' THEN block || jsonb_build_object('html', left(block ->> 'html', room)) ELSE block END
       ORDER BY position), '[]')
     FROM (
       SELECT block, position, greatest(0, ${MAX_SEARCHED_HTML} + length(block ->> 'html')
         - sum(length(block ->> 'html')) OVER (ORDER BY position))::integer room
       FROM jsonb_array_elements(blocks) WITH ORDINALITY listed (block, position)) cut) blocks
  FROM sized JOIN revisions ON id = revision_id WHERE bytes_before < ${MAX_BATCH_BYTES}`;

const SAVE_TERMS = `
  WITH free AS (
    SELECT post_id, entry.terms FROM jsonb_to_recordset($1) entry ("postId" uuid, "revisionId" uuid, terms text[])
    JOIN listings ON post_id = "postId" AND revision_id = "revisionId" AND NOT indexed FOR UPDATE OF listings SKIP LOCKED)
  UPDATE listings SET indexed = true, words = array_to_tsvector(free.terms || shelf_of(blog_id, place))
  FROM free WHERE listings.post_id = free.post_id RETURNING listings.post_id`;

// A post has one row for each slug, so where several of its tags share one, the later get a number.
const SAVE_TAGS = `
  INSERT INTO listing_tags (blog_id, slug, place, name, post_id, address)
  SELECT blog_id, slug || CASE WHEN rank > 1 THEN '~' || rank ELSE '' END, place, name, post_id, address FROM (
    SELECT *, row_number() OVER (PARTITION BY "postId", slug ORDER BY address) rank
    FROM jsonb_to_recordset($1) tag ("postId" uuid, name text, address text), tag_slug(name) slug
  ) ranked JOIN listings ON post_id = "postId"`;

@Injectable()
export class SearchIndexRepository {
  constructor(private readonly database: Database) {}

  /** The newest posts that await indexing in the first blog after this id that has any. */
  findUnindexed(afterBlogId: string): Promise<UnindexedPost[]> {
    return this.database.rows<UnindexedPost>(UNINDEXED, [afterBlogId]);
  }

  /** Resolves to how many it saved. It leaves out a post that has changed since it was read, or is changing now. */
  save(blogId: string, language: string, entries: IndexEntry[]): Promise<number> {
    return this.database.transaction(async () => {
      // The blog's row comes first, as it does for publishing and for a change of language.
      const lock = 'SELECT FROM blogs WHERE id = $1 AND language = $2 FOR NO KEY UPDATE';
      if (!(await this.database.row(lock, [blogId, language]))) return 0;
      const saved = await this.database.rows<{ postId: string }>(SAVE_TERMS, [JSON.stringify(entries)]);
      const ids = saved.map(({ postId }) => postId);
      const tags = entries.flatMap(({ postId, tags: own }) =>
        ids.includes(postId) ? own.map((tag) => ({ ...tag, postId })) : [],
      );
      if (tags.length > 0) {
        await this.database.rows('DELETE FROM listing_tags WHERE post_id = ANY($1)', [ids]);
        await this.database.rows(SAVE_TAGS, [JSON.stringify(tags)]);
        await this.database.rows('UPDATE blogs SET edition = DEFAULT WHERE id = $1', [blogId]);
      }
      return ids.length;
    });
  }
}
