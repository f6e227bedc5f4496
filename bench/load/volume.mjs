import { printTable } from '../support/table.mjs';
import { openWorkload } from './workload.mjs';

const FEW = 100;
const MANY = 10 * FEW;

/** Mails without photos, their posts, and mailboxes: a few, and ten times as many. */
export async function measureVolume(system) {
  const { sql, postMails, approvePosts, addMailboxes } = await openWorkload(system);
  await postMails(MANY);
  await approvePosts(MANY);

  const rows = [
    ['Ten times as many', `${FEW}, s`, `${MANY}, s`, 'Ratio', 'A second', 'Target'],
    ['Mails, to their notices', ...(await compare(postMails))],
    ['Posts, approved to published', ...(await compare(approvePosts))],
  ];
  const statements = await statementsOf(() => postMails(FEW), sql, system.postgres);
  rows.push(['Mailboxes, added to watched', ...(await compare(addMailboxes))]);

  printTable(rows);
  console.log(
    `Statements for a mail, from intake to notice, with BEGIN and COMMIT: ${(statements / FEW).toFixed(1)}\n`,
  );
  await sql.end();
}

async function compare(work) {
  const [few, many] = [await secondsOf(() => work(FEW)), await secondsOf(() => work(MANY))];
  const verdict = `≤ 12${many / few > 12 ? '  MISSED' : ''}`;
  return [few.toFixed(1), many.toFixed(1), (many / few).toFixed(1), Math.round(MANY / many), verdict];
}

async function secondsOf(work) {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

/** Counted apart from the timings, since logging slows Postgres down. */
async function statementsOf(work, sql, postgres) {
  const logAll = (level) =>
    sql.query(`ALTER SYSTEM SET log_statement = '${level}'`).then(() => sql.query('SELECT pg_reload_conf()'));
  await logAll('all');
  await work();
  await logAll('none');
  return postgres.log().match(/LOG: +(statement|execute)/g).length;
}
