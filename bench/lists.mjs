// `npm run bench -- lists [--rows N]`: every long list of the admin API, with every combination of its filters.
// Each call is timed against a full page of the same list, unfiltered, in an installation of a thousand rows.
import { parseArgs } from 'node:util';
import { setTimeout as sleep } from 'node:timers/promises';
import { tempFolder } from '#test/folders';
import setUpServers from '#test/global-setup';
import { launch, mailroll } from '#test/mailroll';
import { freePort } from '#test/ports';
import { startPostgres } from '#test/postgres';
import { howToInstall, installed } from '#test/programs';
import { startRedis } from '#test/redis';
import { fill, idOf } from './lists/rows.mjs';
import { printTable } from './support/table.mjs';

const ROWS = Number(parseArgs({ options: { rows: { type: 'string' } }, strict: false }).values.rows ?? 1_000_000);
const TOKEN = 'the-admin-token-of-the-benchmark';
const ROUNDS = 3;

const blog = ['blog-0', 'blog-1', 'blog-500'];
const state = ['done', 'parked'];
const post = [idOf('posts', 3)];
const people = ['sender0@example.org', 'rare@example.org'];
const LISTS = {
  mails: { blog, state },
  posts: { blog, state: ['published', 'pending'] },
  photos: { blog, state, post },
  notices: { blog, state, outcome: ['sent', 'bounced'], kind: ['review', 'help'], recipient: people },
  decisions: { blog, post, action: ['publish', 'hold'] },
  deliveries: { blog, state, post, target: [idOf('targets', 0), idOf('targets', 1)] },
  'turned-away': { blog, state: ['left', 'gone'], sender: people, mailbox: [idOf('mailboxes', 1)] },
  parked: { blog, job: ['photo'] },
  traces: { blog, sender: people, messageId: ['3@example.org'], subject: ['holiday', 'bygone', 'rare'] },
};

const missing = ['postgres', 'redis'].filter((name) => !installed(name));
if (missing.length > 0) throw new Error(missing.map(howToInstall).join('; '));

const tearDown = setUpServers();
const [postgres, redis] = await Promise.all([startPostgres(), startRedis()]);
const running = [];
try {
  const [small, large] = await Promise.all([installationOf(1000), installationOf(ROWS)]);
  await measure(small, large);
} finally {
  await Promise.all(running.map((one) => one.stop()));
  await Promise.all([postgres.destroy(), redis.destroy()]);
  await tearDown();
}

async function measure(small, large) {
  const table = [['List', 'Calls', '1,000 rows', 'Median', 'Slowest', 'The slowest call']];
  for (const [list, filters] of Object.entries(LISTS)) {
    const calls = [];
    const usual = [];
    for (const query of combinations({ ...filters, cursor: [idOf('blogs', Math.round(ROWS / 20))] })) {
      usual.push(await timed(`${small}/${list}`, 1));
      calls.push({ query, ms: await timed(`${large}/${list}?${query}`, ROUNDS) });
    }
    const base = usual.sort((one, other) => one - other)[Math.floor(usual.length / 4)];
    calls.sort((one, other) => one.ms - other.ms);
    const shown = ({ ms }) => `${ms.toFixed(0)} ms (${(ms / base).toFixed(1)}×)`;
    const [median, slowest] = [calls[calls.length >> 1], calls.at(-1)];
    table.push([list, calls.length, `${base.toFixed(0)} ms`, shown(median), shown(slowest), slowest.query]);
  }
  console.log(`${ROWS.toLocaleString('en')} rows in each table, and a tenth of that turned away:\n`);
  printTable(table);
}

async function installationOf(rows) {
  const [cwd, port] = [tempFolder('mailroll'), await freePort()];
  const env = {
    DATABASE_URL: await postgres.createDatabase(),
    REDIS_URL: redis.url,
    MAILROLL_DATA_DIR: cwd,
    MAILROLL_SECRET: 'a secret that is long enough for the benchmark',
    MAILROLL_ADMIN_TOKEN: TOKEN,
    MAILROLL_ADMIN_PORT: String(port),
    MAILROLL_OPS_PORT: '0',
    MAILROLL_HOUSEKEEPING_HOURS: 'off',
  };
  const migrated = await mailroll(['migrate'], { cwd, env });
  if (migrated.code !== 0) throw new Error(migrated.output);
  const api = launch(['run', 'admin-api'], { cwd, env });
  running.push(api);
  await fill(env.DATABASE_URL, rows);
  const url = `http://127.0.0.1:${port}/api/v1`;
  while (!(await fetch(url).catch(() => null))) {
    if (!api.running()) throw new Error(api.output());
    await sleep(200);
  }
  return url;
}

function combinations(filters) {
  return Object.entries(filters)
    .reduce(
      (queries, [name, values]) =>
        queries.flatMap((query) => [query, ...values.map((value) => ({ ...query, [name]: value }))]),
      [{}],
    )
    .map((query) => String(new URLSearchParams(query)));
}

/** The quickest of a few tries, in milliseconds. */
async function timed(url, rounds) {
  let best = Infinity;
  for (let round = 0; round < rounds; round++) {
    const start = performance.now();
    const response = await fetch(url, { headers: { authorization: `Bearer ${TOKEN}` } });
    const body = await response.text();
    if (!response.ok) throw new Error(`${url}: ${body}`);
    best = Math.min(best, performance.now() - start);
  }
  return best;
}
