import { SqlMigration } from './sql-migration.js';

/**
 * Search terms and tags' addresses that the publisher makes, after the fact and in batches. The triggers go on
 * making `terms` and `slug`, which stand in until then, and which the previous release reads.
 */
export class SearchIndex1798000000026 extends SqlMigration {
  protected readonly sql = `
    ALTER TABLE listings ADD indexed boolean NOT NULL DEFAULT false, ADD words tsvector;
    CREATE INDEX ON listings (blog_id, place) WHERE NOT indexed;
    CREATE INDEX ON listings USING gin (words) WITH (fastupdate = off) WHERE words IS NOT NULL;

    ALTER TABLE listing_tags ADD address text COLLATE "C";
    CREATE INDEX ON listing_tags (blog_id, address, place) WHERE address IS NOT NULL;
    CREATE INDEX ON listing_tags (blog_id, slug, place) WHERE address IS NULL;

    CREATE OR REPLACE FUNCTION new_edition() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
      NEW.edition := gen_random_uuid();
      IF NEW.language <> OLD.language THEN
        UPDATE listings SET indexed = false, terms = search_terms(words_of(revisions), NEW.language) || shelf_of(blog_id, place)
        FROM revisions WHERE revisions.id = revision_id AND blog_id = NEW.id;
      END IF;
      RETURN NEW;
    END $$;

    -- The newest posts that match all of wanted, without a look at the others. Common words fill the page from the
    -- last few posts; for the rest, the index is asked for one shelf after another.
    CREATE FUNCTION search_listings(blog uuid, wanted tsquery[], newest bigint, most integer) RETURNS bigint[]
    LANGUAGE plpgsql STABLE SET enable_seqscan = off SET plan_cache_mode = force_generic_plan AS $$
    DECLARE places bigint[]; word tsquery; every_word tsquery; telling tsquery; common tsquery; on_shelf tsquery;
    BEGIN
      FOREACH word IN ARRAY wanted LOOP
        -- A word that most posts have would only slow the index down, so it is checked afterwards.
        IF 8 > (
          SELECT count(*) FROM (SELECT words FROM listings WHERE blog_id = blog AND place <= newest ORDER BY place DESC LIMIT 16) recent
          WHERE words @@ word)
        THEN telling := coalesce(telling && word, word);
        ELSE common := coalesce(common && word, word);
        END IF;
      END LOOP;
      every_word := coalesce(telling && common, telling, common);
      IF every_word IS NULL THEN RETURN '{}'; END IF;
      places := array(
        SELECT place FROM (
          SELECT place, words FROM listings WHERE blog_id = blog AND place <= newest ORDER BY place DESC LIMIT 200
        ) recent WHERE words @@ every_word LIMIT most);
      IF cardinality(places) = most THEN RETURN places; END IF;
      places := '{}';
      LOOP
        newest := (SELECT place FROM listings WHERE blog_id = blog AND place <= newest ORDER BY place DESC LIMIT 1);
        EXIT WHEN newest IS NULL;
        on_shelf := coalesce(telling, common) && quote_literal(shelf_of(blog, newest))::tsquery;
        places := places || array(
          SELECT place FROM (SELECT place, words FROM listings WHERE words @@ on_shelf ORDER BY place + 0 DESC OFFSET 0) shelf
          WHERE place <= newest AND (telling IS NULL OR common IS NULL OR words @@ common) LIMIT most - cardinality(places));
        EXIT WHEN cardinality(places) = most;
        newest := (newest >> 45 << 45) - 1;
      END LOOP;
      RETURN places;
    END $$;`;
}
