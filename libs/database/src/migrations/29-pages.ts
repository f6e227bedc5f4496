import { SqlMigration } from './sql-migration.js';

/** A page has a listing, by which it is read and found, but no place in a list and no tags. */
export class Pages1798000000029 extends SqlMigration {
  protected readonly sql = `
    ALTER TABLE revisions ADD is_page boolean NOT NULL DEFAULT false;
    ALTER TABLE listings ADD is_page boolean NOT NULL DEFAULT false;
    CREATE INDEX ON listings (blog_id, place) WHERE is_page;
    CREATE INDEX ON listings (blog_id, place) WHERE NOT is_page;

    CREATE FUNCTION mark_page() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
      NEW.is_page := coalesce((SELECT is_page FROM revisions WHERE id = NEW.revision_id), NEW.is_page);
      RETURN NEW;
    END $$;
    CREATE TRIGGER mark_page BEFORE INSERT ON listings FOR EACH ROW EXECUTE FUNCTION mark_page();

    CREATE FUNCTION skip_page_tag() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
      IF (SELECT is_page FROM listings WHERE post_id = NEW.post_id) THEN RETURN NULL; END IF;
      RETURN NEW;
    END $$;
    CREATE TRIGGER skip_page_tag BEFORE INSERT ON listing_tags FOR EACH ROW EXECUTE FUNCTION skip_page_tag();`;
}
