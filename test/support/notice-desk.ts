import pg from 'pg';
import { vi } from 'vitest';
import { startInstallation } from './installation.js';
import { mail, type MailOptions } from './mail.js';
import type { Env } from './mailroll.js';

export type Desk = Awaited<ReturnType<typeof openDesk>>;

/** An installation, with short ways to write to it and to read what it writes back. */
export async function openDesk(env: Env = {}) {
  const site = await startInstallation('postgres', { MAILROLL_SENDER_LIMIT: 'off', ...env });
  const database = new pg.Client(site.env.DATABASE_URL);
  await database.connect();
  const sql = async (text: string, values: unknown[] = []) => (await database.query(text, values)).rows;

  /** Resolves once nothing is due, so what has not happened by then never will. */
  function settle() {
    const due = ['mails', 'photos', 'publications', 'notices'].map(
      (table) => `SELECT FROM ${table} WHERE state = 'working' OR due_at <= now()`,
    );
    return vi.waitUntil(async () => (await sql(due.join(' UNION ALL '))).length === 0, {
      timeout: 90_000,
      interval: 40,
    });
  }

  /** Hands a mail in, and returns its row and every notice that it caused. */
  async function hand(raw: Buffer | Promise<Buffer>, slug = 'main') {
    const before = site.sink.mails.length;
    const { status, body } = await site.api.call('POST', `/blogs/${slug}/mails`, await raw);
    await settle();
    const [row] = status < 300 ? await sql('SELECT * FROM mails WHERE id = $1', [body.id]) : [];
    return { status, row, notices: site.sink.mails.slice(before) };
  }

  /** A new post, and its first notice. */
  async function draft(subject: string, fields: MailOptions = {}, slug = 'main') {
    const { row, notices } = await hand(mail({ subject, text: 'Trams all day.', ...fields }), slug);
    const post = async () => (await sql('SELECT * FROM posts WHERE mail_id = $1', [row.id]))[0];
    return { row, notices, notice: notices[0]!, post, state: async () => (await post()).state };
  }

  /** A further blog that Ana may post to. */
  async function addBlog(slug: string, fields: object = {}) {
    const blog = await site.api.post('/blogs', { slug, title: `The ${slug} blog`, ...fields });
    await site.api.post(`/blogs/${slug}/senders`, { address: 'ana@example.org' });
    return blog;
  }

  const close = () => database.end().then(site.destroy);
  return { ...site, sql, settle, hand, draft, addBlog, close };
}
