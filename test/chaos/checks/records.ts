import { digestOf } from '../author.js';
import { forEach, within } from '../waiting.js';
import { ACCOUNTS } from '../world/world.js';
import type { Aftermath } from './calm.js';

const WORK = ['mails', 'photos', 'notices', 'deliveries'];

export function groupBy<T>(items: T[], keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return groups;
}

/** No work is unfinished or parked, and the mailboxes have been emptied. */
export async function checkNothingIsStuck({ visitor, dovecot, author, findings, patience }: Aftermath): Promise<void> {
  let stuck = ['The admin API or Dovecot does not answer.'];
  async function look(): Promise<boolean> {
    const found: string[] = [];
    for (const path of WORK.flatMap((rows) => [`/${rows}?state=waiting`, `/${rows}?state=working`])) {
      for (const row of await visitor.list(path)) found.push(`${path}: ${JSON.stringify(row)}`);
    }
    for (const account of ACCOUNTS) {
      const imap = await dovecot.client(account);
      const { messages } = await imap.status('INBOX', { messages: true }).finally(() => imap.close());
      if (messages) found.push(`${messages} mails still lie in ${account}.`);
    }
    return (stuck = found).length === 0;
  }
  await within(patience, look, 1);
  for (const what of stuck) findings.add('stuck', what);
  for (const row of await visitor.list('/parked')) findings.add('stuck', `Parked: ${JSON.stringify(row)}`);
  for (const { title, noticed } of author.sent.values()) if (!noticed) findings.add('stuck', `${title} had no notice.`);
}

/** Each mail is kept once, byte for byte, and has one post with one revision. */
export async function checkMails({ visitor, author, findings, replicas }: Aftermath): Promise<void> {
  const mails = groupBy(await visitor.list('/mails'), ({ subject }) => subject);
  const posts = groupBy(await visitor.list('/posts'), ({ title }) => title);
  // The duplicate key hides a mail that two fetchers both committed, except from their logs.
  const lines = replicas.flatMap(({ lives }) => lives.flatMap((life) => life.output().split('\n')));
  const takings = groupBy(
    lines.filter((line) => /"mail (stored|duplicate)"/.test(line)),
    (line) => /"mail":"([^"]+)"/.exec(line)![1]!,
  );

  await forEach([...author.sent.values()], async ({ title, digest, copies }) => {
    const [rows = [], made = []] = [mails.get(title), posts.get(title)];
    if (rows.length > 1 || made.length > 1)
      findings.add('doubled', `${title} has ${rows.length} rows and ${made.length} posts.`);
    if (!rows[0]) return findings.add('lost', `${title} is not stored.`);
    const raw = await visitor.admin(`/mails/${rows[0].id}/raw`).catch(() => null);
    if (!raw || digestOf(raw) !== digest) findings.add('lost', `The bytes of ${title} are not those that were sent.`);
    const taken = takings.get(rows[0].id)?.length ?? 0;
    if (taken > copies) findings.add('doubled', `${title} was taken ${taken} times, from ${copies} copies.`);
    if (!made[0])
      return findings.add(
        ['waiting', 'working', 'parked'].includes(rows[0].state) ? 'stuck' : 'lost',
        `${title} made no post.`,
      );
    const revisions = await visitor.list(`/posts/${made[0].id}/revisions`);
    if (revisions.length > 1) findings.add('doubled', `${title} was drafted ${revisions.length} times.`);
  });
}
