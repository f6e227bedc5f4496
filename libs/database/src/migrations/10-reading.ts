import { SqlMigration } from './sql-migration.js';

// Text is cut and folded by explicit ranges, since Postgres's own idea of a letter depends on the server's locale.
const MARKS = String.raw`[\u00ad\u0300-\u036f\u0591-\u05bd\u05c1\u05c2\u0640\u064b-\u065f\u0670\u200c-\u200f''\u2019]`;
const WORD = String.raw`[^\u0001-/:-@[-\u0060{-\u00bf\u00d7\u00f7\u05be\u060c\u061b\u061f\u06d4\u0964\u0965\u2000-\u2bff\u3000-\u3004\u3008-\u3020\u30fb\ufe00-\ufe0f\U0001f000-\U0001faff]+`;
/** Chinese, Japanese, Korean, Thai, Lao, Burmese and Khmer, where a space does not end each word. */
const UNSPACED = String.raw`\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u3005-\u3007\u3040-\u30ff\u3400-\u9fff\uac00-\ud7a3\U00020000-\U0003ffff`;
const CAPITALS = 'ÆÐÞĦŊŒΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩАБВГДЕЖЗИКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯЂЄЅІЈЉЊЋЏҐ';
const SMALL = Array.from(CAPITALS, (letter) => letter.toLowerCase()).join('');

const STEMMERS = JSON.stringify({
  ar: 'arabic',
  ca: 'catalan',
  da: 'danish',
  de: 'german',
  el: 'greek',
  en: 'english',
  es: 'spanish',
  fi: 'finnish',
  fr: 'french',
  hu: 'hungarian',
  id: 'indonesian',
  it: 'italian',
  nb: 'norwegian',
  nl: 'dutch',
  no: 'norwegian',
  pt: 'portuguese',
  ro: 'romanian',
  ru: 'russian',
  sv: 'swedish',
  tr: 'turkish',
});

const WORDS = String.raw`
  CREATE FUNCTION folded(words text) RETURNS text LANGUAGE plpgsql IMMUTABLE AS $$ BEGIN
    words := lower(regexp_replace(normalize(words, NFKD), '${MARKS}', '', 'g') COLLATE "C");
    IF octet_length(words) = length(words) THEN RETURN words; END IF;
    RETURN normalize(replace(translate(words, 'ŁØĐłøđıς${CAPITALS}', 'lodlodiσ${SMALL}'), 'ß', 'ss'), NFC);
  END $$;

  CREATE FUNCTION tag_slug(name text) RETURNS text LANGUAGE plpgsql IMMUTABLE AS $$ BEGIN
    RETURN coalesce(
      (SELECT left(string_agg(word[1], '-'), 80) FROM regexp_matches(folded(name), '${WORD}', 'g') word),
      left(md5(name), 8));
  END $$;

  -- Both a post and a query go through this. Words are stemmed; unspaced text gives its characters and their pairs.
  CREATE FUNCTION search_terms(words text, language text) RETURNS text[] LANGUAGE plpgsql STABLE AS $$
  DECLARE stemmer regdictionary := coalesce('${STEMMERS}'::jsonb ->> lower(split_part(language, '-', 1)) || '_stem', 'simple');
  BEGIN
    RETURN array(
      SELECT DISTINCT term
      FROM regexp_matches(regexp_replace(folded(words), '[${UNSPACED}]+', ' \& ', 'g'), '${WORD}', 'g') word,
      LATERAL (
        SELECT coalesce(nullif((ts_lexize(stemmer, left(word[1], 60)))[1], ''), left(word[1], 60)) WHERE word[1] !~ '^[${UNSPACED}]'
        UNION ALL
        SELECT substr(word[1], place, size) FROM generate_series(1, length(word[1])) place, generate_series(1, 2) size
        WHERE word[1] ~ '^[${UNSPACED}]'
      ) terms (term));
  END $$;

  CREATE FUNCTION words_of(revision revisions) RETURNS text LANGUAGE plpgsql IMMUTABLE AS $$ BEGIN
    RETURN left(concat_ws(' ', revision.title, revision.excerpt, array_to_string(revision.tags || revision.categories, ' '),
      (SELECT string_agg(words #>> '{}', ' ') FROM unnest('{caption,alt,name}'::text[]) field,
         jsonb_path_query(revision.blocks, ('strict $.**.' || field)::jsonpath, silent => true) words),
      (SELECT string_agg(regexp_replace(regexp_replace(block ->> 'html',
         '</?(strong|em|u|s|sub|sup|code|a|span)\y[^>]*>|&#39;', '', 'g'), '<[^>]*>|&#?\w+;', ' ', 'g'), ' ')
       FROM jsonb_array_elements(revision.blocks) block)), 50000);
  END $$;`;

/** A post's place on its blog is its date in microseconds, and a shelf holds 2^45 of them: some thirteen months. */
const LISTINGS = String.raw`
  CREATE TABLE listings (
    post_id uuid PRIMARY KEY REFERENCES posts ON DELETE CASCADE,
    blog_id uuid NOT NULL,
    place bigint NOT NULL,
    revision_id uuid NOT NULL,
    listed_at timestamptz NOT NULL DEFAULT now(),
    shown_ids uuid[] NOT NULL,
    terms text[] COLLATE "C" NOT NULL,
    UNIQUE (blog_id, place)
  );
  CREATE INDEX ON listings USING gin (terms) WITH (fastupdate = off);

  CREATE TABLE listing_tags (
    blog_id uuid NOT NULL,
    slug text COLLATE "C" NOT NULL,
    place bigint NOT NULL,
    name text NOT NULL,
    post_id uuid NOT NULL REFERENCES listings ON DELETE CASCADE,
    PRIMARY KEY (blog_id, slug, place)
  );
  CREATE INDEX ON listing_tags (post_id);

  CREATE FUNCTION shelf_of(blog uuid, place bigint) RETURNS text LANGUAGE sql IMMUTABLE AS
    $$ SELECT blog::text || ' ' || (place >> 45)::text $$;

  -- The newest matches, without a look at the others. Common words fill the page from the last few posts; for the
  -- rest, the index is asked for one shelf after another.
  CREATE FUNCTION search_places(blog uuid, wanted text[], newest bigint, most integer) RETURNS bigint[]
  LANGUAGE plpgsql STABLE SET enable_seqscan = off SET plan_cache_mode = force_generic_plan AS $$
  DECLARE places bigint[]; telling text[];
  BEGIN
    places := array(
      SELECT place FROM (
        SELECT place, terms FROM listings WHERE blog_id = blog AND place <= newest ORDER BY place DESC LIMIT 200
      ) recent WHERE terms @> wanted LIMIT most);
    IF cardinality(places) = most THEN RETURN places; END IF;
    places := '{}';
    -- A word that most posts have would only slow the index down, so it is checked afterwards.
    telling := coalesce((
      SELECT array_agg(term) FROM unnest(wanted) term WHERE 8 > (
        SELECT count(*) FROM (SELECT terms FROM listings WHERE blog_id = blog AND place <= newest ORDER BY place DESC LIMIT 16) recent
        WHERE term = ANY(terms))), wanted);
    LOOP
      newest := (SELECT place FROM listings WHERE blog_id = blog AND place <= newest ORDER BY place DESC LIMIT 1);
      EXIT WHEN newest IS NULL;
      places := places || array(
        SELECT place FROM (SELECT place, terms FROM listings WHERE terms @> (telling || shelf_of(blog, newest)) OFFSET 0) shelf
        WHERE place <= newest AND terms @> wanted ORDER BY place DESC LIMIT most - cardinality(places));
      EXIT WHEN cardinality(places) = most;
      newest := (newest >> 45 << 45) - 1;
    END LOOP;
    RETURN places;
  END $$;`;

/** They fire at the commit, so that the blog's row is the last lock that a transaction takes, and is held briefly. */
const TRIGGERS = `
  ALTER TABLE blogs ADD edition uuid NOT NULL DEFAULT gen_random_uuid();

  CREATE FUNCTION new_edition() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
    NEW.edition := gen_random_uuid();
    IF NEW.language <> OLD.language THEN
      UPDATE listings SET terms = search_terms(words_of(revisions), NEW.language) || shelf_of(blog_id, place)
      FROM revisions WHERE revisions.id = revision_id AND blog_id = NEW.id;
    END IF;
    RETURN NEW;
  END $$;
  CREATE TRIGGER new_edition BEFORE UPDATE ON blogs FOR EACH ROW EXECUTE FUNCTION new_edition();

  CREATE FUNCTION list_post() RETURNS trigger LANGUAGE plpgsql AS $$
  DECLARE revision revisions; former listings; blog_language text; second bigint; new_place bigint;
  BEGIN
    UPDATE blogs SET edition = DEFAULT WHERE id = NEW.blog_id RETURNING language INTO blog_language;
    SELECT revisions.* INTO revision FROM posts JOIN revisions ON revisions.id = published_revision_id WHERE posts.id = NEW.id;
    SELECT * INTO former FROM listings WHERE post_id = NEW.id;
    IF former.revision_id IS NOT DISTINCT FROM revision.id THEN RETURN NULL; END IF;
    DELETE FROM listings WHERE post_id = NEW.id;
    IF revision.id IS NULL THEN RETURN NULL; END IF;

    second := floor(extract(epoch FROM revision.dated_at)) * 1000000;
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
  END $$;
  CREATE CONSTRAINT TRIGGER list_new_post AFTER INSERT ON posts INITIALLY DEFERRED FOR EACH ROW
    WHEN (NEW.published_revision_id IS NOT NULL) EXECUTE FUNCTION list_post();
  CREATE CONSTRAINT TRIGGER list_post AFTER UPDATE ON posts INITIALLY DEFERRED FOR EACH ROW
    WHEN ((OLD.published_revision_id, OLD.slug, OLD.sender_id) IS DISTINCT FROM (NEW.published_revision_id, NEW.slug, NEW.sender_id))
    EXECUTE FUNCTION list_post();

  CREATE FUNCTION change_blog() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
    UPDATE blogs SET edition = DEFAULT WHERE id = OLD.blog_id;
    RETURN NULL;
  END $$;
  CREATE CONSTRAINT TRIGGER change_blog AFTER DELETE ON posts INITIALLY DEFERRED FOR EACH ROW
    WHEN (OLD.published_revision_id IS NOT NULL) EXECUTE FUNCTION change_blog();
  CREATE CONSTRAINT TRIGGER change_blog AFTER UPDATE ON senders INITIALLY DEFERRED FOR EACH ROW
    WHEN (OLD.name IS DISTINCT FROM NEW.name) EXECUTE FUNCTION change_blog();

  CREATE FUNCTION change_photo() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
    UPDATE blogs SET edition = DEFAULT WHERE id = (
      SELECT blog_id FROM posts WHERE id = OLD.post_id AND coalesce(published_revision_id, approved_revision_id) IS NOT NULL);
    RETURN NULL;
  END $$;
  CREATE CONSTRAINT TRIGGER change_photo AFTER DELETE OR UPDATE OF media ON photos INITIALLY DEFERRED FOR EACH ROW
    EXECUTE FUNCTION change_photo();`;

/**
 * What readers see, kept by triggers from the published revisions alone: a listing for each published post, and an
 * edition for each blog, which changes whenever one of its pages might.
 */
export class Reading1798000000010 extends SqlMigration {
  protected readonly sql = WORDS + LISTINGS + TRIGGERS;
}
