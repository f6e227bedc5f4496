import { SqlMigration } from './sql-migration.js';

/** One plan serves every blog. It has to use the indexes even if it was made while the tables were empty. */
const KEPT_PLANS = `LANGUAGE plpgsql STABLE
  SET plan_cache_mode = force_generic_plan SET enable_seqscan = off SET enable_sort = off SET jit = off`;

const BLOG_VERSION = `
  CREATE FUNCTION blog_version(host text, named text) RETURNS json ${KEPT_PLANS} AS $$
  DECLARE version record;
  BEGIN
    SELECT id, edition INTO version FROM blogs WHERE domain = host;
    IF NOT FOUND THEN SELECT id, edition INTO version FROM blogs WHERE slug = named; END IF;
    IF NOT FOUND THEN
      SELECT id, edition INTO version FROM blogs WHERE id = (SELECT blog_id FROM former_slugs WHERE slug = named);
    END IF;
    RETURN CASE WHEN FOUND THEN to_json(version) END;
  END $$;`;

const milliseconds = (time: string): string => `(date_part('epoch', ${time}) * 1000)::bigint`;

// It must not read `blocks`, which can hold megabytes. Postgres derives `opening` and `figures` from it.
// Each `OFFSET 0` keeps its subquery a look-up by key, and so fixes the order of the joins.
const POST_PREVIEWS = `
  CREATE FUNCTION post_previews(blog uuid, places bigint[], max_figures integer) RETURNS json ${KEPT_PLANS} AS $$ BEGIN
    RETURN (SELECT coalesce(json_agg(preview), '[]') FROM (
      SELECT post.id, post.slug, place::text, title, excerpt, opening, cover_id "coverId", is_page "isPage",
        ${milliseconds('listed_at')} "listedAt", ${milliseconds('dated_at')} "datedAt", blocks_bytes bytes,
        (SELECT name FROM senders WHERE id = sender_id) "authorName", shown.*
      FROM (SELECT DISTINCT unnest(places) place ORDER BY 1 DESC) wanted,
      LATERAL (SELECT post_id, listed_at FROM listings WHERE blog_id = blog AND place = wanted.place OFFSET 0) listing,
      LATERAL (SELECT id, slug, dated_at, sender_id, published_revision_id FROM posts WHERE id = post_id OFFSET 0) post,
      LATERAL (
        SELECT title, excerpt, opening, figures, cover_id, is_page, blocks_bytes FROM revisions
        WHERE id = published_revision_id OFFSET 0
      ) revision,
      LATERAL (
        SELECT count(*) FILTER (WHERE NOT is_memo) "figureCount",
          json_agg(json_build_array(figure, media) ORDER BY rank) FILTER (WHERE rank <= max_figures OR id = cover_id) figures
        FROM (
          SELECT figure, id, media, is_memo, row_number() OVER (ORDER BY is_memo, position) rank
          FROM jsonb_array_elements(revision.figures) WITH ORDINALITY listed (figure, position),
          LATERAL (
            SELECT id, post_id, media, media @> '{"renditions": [{"type": "audio/mp4"}]}' is_memo FROM photos
            WHERE id = (figure ->> 'id')::uuid OFFSET 0
          ) photo
          WHERE photo.post_id = post.id AND media IS NOT NULL
        ) ranked
      ) shown
    ) preview);
  END $$;`;

/** Sets `onward` and `back` to the places on each side of `start`, nearest first. A source ends where a condition can follow. */
function findPlaces(...sources: string[]): string {
  const nearest = (side: string): string => {
    const each = sources.map(
      (source) =>
        `(SELECT place FROM ${source} blog_id = blog AND place >= lowest AND place < beyond AND ${side} LIMIT size + 1)`,
    );
    return `array(SELECT place FROM (${each.join(' UNION ALL ')}) found WHERE ${side} LIMIT size + 1)`;
  };
  return `SELECT ${nearest('place <= start ORDER BY place DESC')}, ${nearest('place > start ORDER BY place')} INTO onward, back;`;
}

/** Finds the tag, as it is spelt in the newest post at or before `start`. */
function findTag(slug: string, exact: boolean, condition: string): string {
  return `SELECT ${slug}, name, ${exact} INTO own_slug, tag_name, exact FROM listing_tags
    WHERE blog_id = blog AND place <= start AND ${condition} ORDER BY place DESC LIMIT 1;`;
}

// A tag is given as it was typed, and as the address that this would have. The result is null if there is no such tag.
const LIST_PAGE = `
  CREATE FUNCTION list_page(
    blog uuid, typed text, typed_address text, lowest bigint, beyond bigint, start bigint, size integer, max_figures integer
  ) RETURNS json ${KEPT_PLANS} AS $$
  DECLARE own_slug text; plain_slug text; tag_name text; exact boolean; tag json; onward bigint[]; back bigint[];
  BEGIN
    IF typed IS NULL THEN
      ${findPlaces('listings WHERE NOT is_page AND')}
    ELSE
      ${findTag('address', true, 'address = typed_address')}
      IF NOT FOUND THEN ${findTag('slug', false, 'slug = typed')} END IF;
      IF NOT FOUND THEN ${findTag('slug', false, 'slug = typed_address')} END IF;
      IF NOT FOUND THEN ${findTag('typed_address', true, 'address IS NULL AND slug = tag_slug(typed)')} END IF;
      IF NOT FOUND THEN RETURN NULL; END IF;
      plain_slug := tag_slug(tag_name);
      tag := json_build_object('slug', own_slug, 'name', tag_name, 'plainSlug', plain_slug);
      -- An address that is no tag's own stands for all that have it as their plain slug.
      IF exact THEN
        -- Until a post is indexed, its tags have only their plain slugs.
        ${findPlaces(
          'listing_tags WHERE address = own_slug AND',
          'listing_tags WHERE address IS NULL AND slug = plain_slug AND',
        )}
      ELSE
        ${findPlaces('listing_tags WHERE slug = own_slug AND')}
      END IF;
    END IF;
    RETURN json_build_object(
      'tag', tag, 'onward', onward::text[], 'back', back::text[],
      'previews', post_previews(blog, onward[:size], max_figures));
  END $$;`;

/**
 * What each request for a list asks. Planning these queries costs more than running them, and a function keeps its
 * plans, also behind a pooler, where a prepared statement may be lost.
 */
export class ListFunctions1798000000049 extends SqlMigration {
  protected readonly sql = BLOG_VERSION + POST_PREVIEWS + LIST_PAGE;
}
