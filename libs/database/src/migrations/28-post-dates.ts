import { SqlMigration } from './sql-migration.js';

/**
 * A scheduled post can have another date than its revision, so it is listed by its own. That is all that changes in
 * `list_post`. Older revisions keep their date, since nothing tells whether their author chose it.
 */
export class PostDates1798000000028 extends SqlMigration {
  protected readonly sql = `
    ALTER TABLE revisions ADD auto_dated boolean NOT NULL DEFAULT false;

    CREATE OR REPLACE FUNCTION list_post() RETURNS trigger LANGUAGE plpgsql AS $$
    DECLARE revision revisions; former listings; blog_language text; second bigint; new_place bigint;
    BEGIN
      UPDATE blogs SET edition = DEFAULT WHERE id = NEW.blog_id RETURNING language INTO blog_language;
      SELECT revisions.* INTO revision FROM posts JOIN revisions ON revisions.id = published_revision_id WHERE posts.id = NEW.id;
      SELECT * INTO former FROM listings WHERE post_id = NEW.id;
      IF former.revision_id IS NOT DISTINCT FROM revision.id THEN RETURN NULL; END IF;
      DELETE FROM listings WHERE post_id = NEW.id;
      IF revision.id IS NULL THEN RETURN NULL; END IF;

      second := (SELECT floor(extract(epoch FROM dated_at)) * 1000000 FROM posts WHERE id = NEW.id);
      new_place := CASE WHEN former.place BETWEEN second AND second + 999999 THEN former.place ELSE coalesce(
        (SELECT place + 1 FROM listings WHERE blog_id = NEW.blog_id AND place BETWEEN second AND second + 999999
         ORDER BY place DESC LIMIT 1), second) END;
      INSERT INTO listings (post_id, blog_id, place, revision_id, shown_ids, terms) VALUES (
        NEW.id, NEW.blog_id, new_place, revision.id,
        array(SELECT (id #>> '{}')::uuid FROM jsonb_path_query(revision.blocks, 'strict $.**.id', silent => true) id
              WHERE id #>> '{}' ~ '^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$'),
        search_terms(words_of(revision), blog_language) || shelf_of(NEW.blog_id, new_place));
      INSERT INTO listing_tags (blog_id, slug, place, name, post_id)
      SELECT NEW.blog_id, tag_slug(name), new_place, name, NEW.id FROM unnest(revision.categories || revision.tags) name
      ON CONFLICT DO NOTHING;
      RETURN NULL;
    END $$;`;
}
