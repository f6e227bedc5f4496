import { expect, it, onTestFinished } from 'vitest';
import { checkSettings } from '#libs/settings';
import { tempFolder } from '#test/folders';
import { addPosts } from '#test/many-posts';
import { needs } from '#test/needs';
import { freshDatabase } from '#test/postgres';
import { migrate, openDatabase } from '../index.js';

const FAR = '9000000000000000000';
const ROWS_READ = 'SELECT sum(seq_tup_read + idx_tup_fetch)::integer total FROM pg_stat_xact_user_tables';

needs('postgres')('a page of a list', () => {
  it('reads only its own rows, with plans that were made while the blog had one post', async () => {
    const variables = { MAILROLL_DATA_DIR: tempFolder('data'), DATABASE_URL: await freshDatabase() };
    const database = await openDatabase(checkSettings('command', variables));
    onTestFinished(() => database.close());
    await migrate(database, async () => {});
    const { id } = (await database.row<{ id: string }>(
      `INSERT INTO blogs (id, slug, title, time_zone, inbox_secret) VALUES (gen_random_uuid(), 'new', '', 'UTC', 'x') RETURNING id`,
    ))!;
    const rowsRead = async () => (await database.row<{ total: number }>(ROWS_READ))!.total;
    async function readPage(tag: string | null) {
      const before = await rowsRead();
      const sql = `SELECT json_array_length(list_page($1, $2, $2, -${FAR}, ${FAR}, ${FAR}, 2, 1) -> 'previews') posts`;
      return { ...(await database.row<{ posts: number }>(sql, [id, tag])), rows: (await rowsRead()) - before };
    }

    // One transaction keeps one connection, and with it the plans.
    await database.transaction(async () => {
      await database.rows('SET CONSTRAINTS ALL IMMEDIATE');
      await addPosts(database, id, { from: 0, to: 1, media: {} });
      await database.rows('UPDATE listing_tags SET address = slug');
      await database.rows('ANALYZE');
      for (const tag of [null, 'tag0']) expect((await readPage(tag)).posts).toBe(1);

      await addPosts(database, id, { from: 1, to: 600, media: {} });
      await database.rows('UPDATE listing_tags SET address = slug');
      for (const tag of [null, 'tag0', 'tag19']) {
        const { posts, rows } = await readPage(tag);
        expect(posts).toBe(2);
        expect(rows).toBeLessThan(25);
      }
    });
  });
});
