import { startDovecot } from '#test/dovecot';
import { startRedis } from '#test/redis';
import { startSmtpSink } from '#test/smtp-sink';
import { installOn } from '../fleet/installation.mjs';
import { startCountingPostgres } from './postgres-load.mjs';

const MAILBOXES_A_BLOG = 20;
const CLIENTS_A_PROCESS = 250;
export const SENDER = 'ana@example.org';

/**
 * A process for each connection, which is Dovecot's default, would take more memory than all the fetchers. Left to
 * itself it also picks a slow curve for TLS.
 */
const dovecotFor = (mailboxes) => `
  mailbox_idle_check_interval = 1 hour
  default_vsz_limit = 2G
  ssl_curve_list = X25519:prime256v1
  service imap {
    service_count = 0
    client_limit = ${CLIENTS_A_PROCESS}
    process_min_avail = 2
    process_limit = ${2 + Math.ceil((1.1 * mailboxes) / CLIENTS_A_PROCESS)}
  }
  service imap-login {
    client_limit = 1000
    process_min_avail = 2
    process_limit = ${2 + Math.ceil(mailboxes / 250)}
  }
  service lmtp {
    process_min_avail = 2
  }`;

/** An installation with this many IMAP mailboxes over TLS, on one Dovecot. No service runs yet. */
export async function setUp(mailboxes) {
  const [dovecot, postgres, redis, sink] = await Promise.all([
    startDovecot({ extraConfig: dovecotFor(mailboxes) }),
    startCountingPostgres(),
    startRedis(),
    startSmtpSink(),
  ]);
  const installation = await installOn({ dovecot, postgres, redis, sink });
  const { run, post, sql } = installation;
  const admin = await run('admin-api');
  for (let index = 0; index < mailboxes / MAILBOXES_A_BLOG; index++) {
    await post('/blogs', { slug: `club-${index}`, title: `Club ${index}` });
    await post(`/blogs/club-${index}/senders`, { address: SENDER });
  }
  await post('/blogs/club-0/mailboxes', { url: `${dovecot.url('box0@example.org')}?tls=required` });
  await admin.stop();
  // The others are copies of that row, which spares minutes of calls.
  await sql.query(
    `INSERT INTO mailboxes SELECT copy.* FROM mailboxes first, generate_series(1, $1 - 1) number
     JOIN blogs ON slug = 'club-' || number / $2,
     jsonb_populate_record(NULL::mailboxes, replace(to_jsonb(first)::text, 'box0@', 'box' || number || '@')::jsonb
       || jsonb_build_object('id', gen_random_uuid(), 'blog_id', blogs.id)) copy`,
    [mailboxes, MAILBOXES_A_BLOG],
  );
  await sql.query('ANALYZE');
  const users = (await sql.query('SELECT username FROM mailboxes')).rows.map(({ username }) => username);
  return { ...installation, dovecot, users };
}
