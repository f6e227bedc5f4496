import { randomUUID } from 'node:crypto';
import { Readable } from 'node:stream';
import pg from 'pg';
import { megabytes } from '../support/cpu.mjs';
import { until } from '../support/system.mjs';
import { printTable } from '../support/table.mjs';

const FEW = 100;
const MANY = 10 * FEW;

/** Mails without photos, their posts, and mailboxes: a few, and ten times as many. */
export async function measureVolume({ env, postgres, dovecot, sink, groups }) {
  const sql = new pg.Client(postgres.url);
  await sql.connect();
  const none = (rows) => until(rows, async () => (await sql.query(`SELECT FROM ${rows} LIMIT 1`)).rowCount === 0, 50);
  const eachOf = (items, work) => Readable.from(items).forEach(work, { concurrency: 4 });

  async function post(path, type, body) {
    const headers = { authorization: `Bearer ${env.MAILROLL_ADMIN_TOKEN}`, 'content-type': type };
    const response = await fetch(`http://127.0.0.1:${env.MAILROLL_ADMIN_PORT}/api/v1${path}`, {
      method: 'POST',
      headers,
      body,
    });
    if (!response.ok) throw new Error(await response.text());
    await response.arrayBuffer();
  }

  const steps = {
    async 'Mails, to their notices'(count) {
      sink.mails.length = 0;
      const raw = () => `From: ana@example.org\r\nSubject: ${randomUUID()}\r\n\r\n${'A few words. '.repeat(40)}\r\n`;
      await eachOf(Array(count).keys(), () => post('/blogs/main/mails', 'message/rfc822', raw()));
      await until('the notices', () => sink.mails.length >= count, 10);
    },
    async 'Posts, approved to published'(count) {
      const { rows } = await sql.query(`SELECT id FROM posts WHERE state = 'pending' LIMIT $1`, [count]);
      await eachOf(rows, ({ id }) => post(`/posts/${id}/publish`, 'application/json', '{}'));
      await none(`posts WHERE state = 'approved'`);
    },
    async 'Mailboxes, added to watched'(count) {
      const body = () => JSON.stringify({ url: dovecot.url(`${randomUUID()}@example.org`) });
      await eachOf(Array(count).keys(), () => post('/blogs/main/mailboxes', 'application/json', body()));
      await none(`mailboxes WHERE health <> 'watching'`);
    },
  };
  const [mails, posts, mailboxes] = Object.keys(steps);

  async function seconds(step, count) {
    const start = performance.now();
    await steps[step](count);
    return (performance.now() - start) / 1000;
  }

  const rows = [['Ten times as many', `${FEW}, s`, `${MANY}, s`, 'Ratio', 'A second', 'Target']];
  async function compare(step) {
    const [few, many] = [await seconds(step, FEW), await seconds(step, MANY)];
    const verdict = `≤ 12${many / few > 12 ? '  MISSED' : ''}`;
    rows.push([step, few.toFixed(1), many.toFixed(1), (many / few).toFixed(1), Math.round(MANY / many), verdict]);
  }

  const services = Object.keys(groups).filter((name) => /^[a-z]/.test(name));
  const memory = [['MB after', ...services]];
  const noteMemory = (label) => memory.push([label, ...services.map((name) => Math.round(megabytes(groups[name][0])))]);
  await steps[mails](MANY);
  await steps[posts](MANY);
  noteMemory('1,000 posts');
  for (const step of [mails, posts]) await compare(step);
  noteMemory('2,100 posts');
  for (const step of [mails, posts, mails, posts]) await steps[step](MANY);
  noteMemory('4,100 posts');

  // Counted apart, since logging slows Postgres down.
  const logAll = (level) =>
    sql.query(`ALTER SYSTEM SET log_statement = '${level}'`).then(() => sql.query('SELECT pg_reload_conf()'));
  await logAll('all');
  await steps[mails](FEW);
  await logAll('none');
  const statements = postgres.log().match(/LOG: +(statement|execute)/g).length;
  console.log(
    `Statements for a mail, from intake to notice, with BEGIN and COMMIT: ${(statements / FEW).toFixed(1)}\n`,
  );

  await compare(mailboxes);
  printTable(rows);
  printTable(memory);
  await sql.end();
}
