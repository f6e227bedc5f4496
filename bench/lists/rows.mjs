import pg from 'pg';

const BLOGS = 1000;
const KINDS = [
  'blogs',
  'mailboxes',
  'targets',
  'mails',
  'posts',
  'photos',
  'notices',
  'decisions',
  'deliveries',
  'turned_away',
];

/** Ids rise with `n`, as real ones do with time. */
export const idOf = (kind, n) =>
  `${n.toString(16).padStart(8, '0')}-0000-7000-8000-${String(KINDS.indexOf(kind)).padStart(12, '0')}`;
const id = (kind, n = 'n') => `(lpad(to_hex(${n}), 8, '0') || '${idOf(kind, 0).slice(8)}')::uuid`;

/**
 * Made to be hard on a list that reads newest first. `blog-0` has half of the rows and `blog-1` the oldest hundredth;
 * the rest are spread over the others. Each column has a usual value, and a rare one in the five oldest rows alone.
 */
export async function fill(url, rows) {
  const blog = `CASE WHEN n <= ${rows / 100} THEN 1 WHEN n % 2 = 0 THEN 0 ELSE 2 + n / 2 % ${BLOGS - 2} END`;
  const rarely = (rare, usual) => `CASE WHEN n <= 5 THEN '${rare}' ELSE '${usual}' END`;
  const own = (kind) => id(kind, 'b');
  const ofBlog = { blog_id: own('blogs') };
  const work = { state: rarely('parked', 'done'), due_at: 'NULL', source: `'bench'`, trace_id: id('mails') };
  const person = `CASE WHEN n <= 5 THEN 'rare' ELSE 'sender' || b END || '@example.org'`;
  const head = {
    sender: person,
    subject: `${rarely('Rare', 'Holiday')} || CASE b WHEN 1 THEN ' bygone ' ELSE ' day ' END || n % 5000`,
    message_id: `'<' || n || '@example.org>'`,
  };
  const [post, revision, text] = [id('posts'), id('posts'), `'text'`];
  const unique = `lpad(n::text, 9, '0')`;
  const perBlog = `(SELECT n, n AS b FROM generate_series(0, ${BLOGS - 1}) n) rows`;
  const upTo = (count) => `(SELECT n, ${blog} AS b FROM generate_series(1, ${count}) n OFFSET 0) rows`;

  // prettier-ignore
  const tables = [
    ['blogs', perBlog, { slug: `'blog-' || n`, title: text, time_zone: `'UTC'`, inbox_secret: unique }],
    ['mailboxes', perBlog, { ...ofBlog, protocol: `'imap'`, host: `'127.0.0.1'`, port: 1, implicit_tls: false, tls: text, username: text, auth: `'password'`, folder: text, place: unique, credential: text, paused: true }],
    ['targets', perBlog, { ...ofBlog, kind: `'webhook'`, place: text, settings: `'{}'`, paused: true }],
    ['mails', upTo(rows), { ...ofBlog, ...work, ...head, via: `'imap'`, kind: `'post'`, hash: unique, bytes: 1 }],
    ['posts', upTo(rows), { ...ofBlog, mail_id: id('mails'), author: person, state: rarely('pending', 'published'), title: text, dated_at: 'now()', latest_revision_id: revision }],
    ['photos', upTo(rows), { ...work, post_id: post, post_blog_id: own('blogs'), kind: `'photo'`, type: text, original_key: text }],
    ['notices', upTo(rows), { ...ofBlog, ...work, post_id: post, kind: rarely('help', 'review'), recipient: person, outcome: rarely('bounced', 'sent') }],
    ['decisions', upTo(rows), { ...ofBlog, post_id: post, revision_id: revision, action: rarely('hold', 'publish'), who: person, role: `'author'`, how: `'link'` }],
    ['deliveries', upTo(rows), { ...ofBlog, ...work, target_id: own('targets'), post_id: post, post_slug: text, post_date: 'now()', change_id: post }],
    ['turned_away', upTo(rows / 10), { ...ofBlog, ...head, mailbox_id: own('mailboxes'), ref: unique, head_hash: unique, reason: text, state: rarely('gone', 'left') }],
  ];
  await Promise.all(tables.map(([table, source, columns]) => load(url, table, source, { id: id(table), ...columns })));
}

/** Without triggers, and with the indexes built afterwards, which is several times faster. */
async function load(url, table, source, columns) {
  const client = new pg.Client(url);
  await client.connect();
  await client.query(`SET session_replication_role = replica; SET maintenance_work_mem = '96MB'`);
  const { rows: indexes } = await client.query(
    `SELECT indexrelid::regclass AS name, pg_get_indexdef(indexrelid) AS definition FROM pg_index
     WHERE indrelid = $1::regclass AND NOT indisunique`,
    [table],
  );
  for (const { name } of indexes) await client.query(`DROP INDEX ${name}`);
  await client.query(`INSERT INTO ${table} (${Object.keys(columns)}) SELECT ${Object.values(columns)} FROM ${source}`);
  for (const { definition } of indexes) await client.query(definition);
  await client.query(`VACUUM ANALYZE ${table}`);
  await client.end();
}
