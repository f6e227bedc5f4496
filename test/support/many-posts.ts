interface Queries {
  rows(sql: string, parameters: unknown[]): Promise<unknown>;
}

interface Span {
  from: number;
  to: number;
  /** Between one post and the next older. */
  minutes?: number;
  /** Gives each post a photo with this media. */
  media?: object;
}

/**
 * Publishes the posts with these numbers, each older than the last. Every post has the word `always`, and each nth
 * `everyN` for 10, 100 and 1000. Thirty more words are drawn from 20,000, the first ones far more often.
 */
export async function addPosts(database: Queries, blogId: string, { from, to, minutes = 60, media }: Span) {
  await database.rows(
    `WITH numbered AS MATERIALIZED (
       SELECT n, gen_random_uuid() id, timestamptz '2026-01-01Z' - n * $4::integer * interval '1 minute' dated_at,
         concat_ws(' ', 'always',
           (SELECT string_agg('every' || step, ' ') FROM unnest('{10,100,1000}'::integer[]) step WHERE n % step = 7),
           (SELECT string_agg('w' || floor(20000 ^ ((hashint4(n * 31 + k) & 65535) / 65536.0)::float), ' ')
            FROM generate_series(1, 30) k)) words
       FROM generate_series($2::integer, $3 - 1) n),
     mails AS (
       INSERT INTO mails (id, blog_id, state, due_at, source, via, kind, sender, subject, hash, bytes)
       SELECT id, $1, 'done', NULL, 'test', 'api', 'post', 'ana@example.org', '', id::text, 0 FROM numbered),
     photos AS (
       INSERT INTO photos (id, post_id, state, due_at, source, kind, type, original_key, media)
       SELECT id, id, 'done', NULL, 'test', 'photo', 'image/jpeg', '', $5 FROM numbered WHERE $5::jsonb IS NOT NULL),
     revisions AS (
       INSERT INTO revisions (id, post_id, title, tags, categories, dated_at, must_review, blocks, parts, trimmed, remarks)
       SELECT id, id, 'Post ' || n, ARRAY['tag' || n % 20], '{}', dated_at, false,
         jsonb_build_array(jsonb_build_object('kind', 'text', 'html', '<p>' || words || '</p>'),
           jsonb_build_object('kind', 'photo', 'photo', jsonb_build_object('id', id, 'alt', NULL, 'caption', NULL))),
         '[]', '[]', '{}' FROM numbered)
     INSERT INTO posts (id, blog_id, mail_id, author, state, title, slug, dated_at,
                        latest_revision_id, approved_revision_id, published_revision_id)
     SELECT id, $1, id, 'ana@example.org', 'published', 'Post ' || n, 'post-' || n, dated_at, id, id, id FROM numbered`,
    [blogId, from, to, minutes, media ? JSON.stringify(media) : null],
  );
}
