// What a list page costs when it is not cached. docs/performance.md explains the method.
import { addPosts } from '#test/many-posts';
import { lastPagesOf, MEDIA } from './blog/lists.mjs';
import { load } from './blog/load.mjs';
import { withBlogs } from './blog/system.mjs';
import { median } from './support/cpu.mjs';
import { inTurns, parseSides, ratioOf } from './support/sides.mjs';
import { printTable } from './support/table.mjs';

const POSTS = 400;

const { sides, rounds, requests } = parseSides('list-page [--rounds N] [--requests N]', { rounds: 5, requests: 500 });

await withBlogs([], async (install) => {
  for (const side of sides) {
    const blog = await install(side.bin);
    await addPosts(blog, blog.blogId, { from: 0, to: POSTS, media: MEDIA });
    // Release 0.1.0 has no indexer.
    const indexed = `SELECT FROM information_schema.columns WHERE table_name = 'listings' AND column_name = 'indexed'`;
    if ((await blog.rows(indexed)).length > 0) await blog.index();
    await blog.rows('VACUUM ANALYZE');
    // What a request costs before any page is made.
    const pages = { ...(await lastPagesOf(blog)), 'The first page, from the cache': () => blog.url };
    Object.assign(side, { groups: await blog.serve(), pages });
  }
  const table = [['CPU of web and Postgres, ms', ...sides.map(({ name }) => name), 'Ratio']];
  for (const name of Object.keys(sides[0].pages)) {
    const cost = async ({ groups, pages }) => (await load(groups, pages[name], { requests })).cpu;
    await inTurns(sides, 1, cost);
    const figures = await inTurns(sides, rounds, cost);
    table.push([name, ...figures.map((side) => median(side).toFixed(2)), ratioOf(figures)]);
  }
  printTable(table);
});
