import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { mail } from '#test/mail';
import { startFloor } from '../photos/floor.mjs';
import { median } from '../support/cpu.mjs';
import { hiddenFields, madeUnique, until } from '../support/system.mjs';
import { printTable } from '../support/table.mjs';

const MAILBOX = 'blog@example.org';
const WARM_UPS = 3;

/** From the server's announcing a mail of three photos to its notice, and from Publish to the public page. */
export async function measureWaits({ dovecot, sink, webUrl }, jpegs, rounds) {
  const floor = startFloor();
  // A second client in IDLE hears the announcement when the fetcher does.
  const witness = await dovecot.client(MAILBOX);
  await witness.mailboxOpen('INBOX');
  void witness.idle();

  async function toNotice({ subject, raw }) {
    const announced = once(witness, 'exists').then(() => performance.now());
    await dovecot.deliver(MAILBOX, raw);
    const notice = await until('a notice', () => sink.mails.find(({ parsed }) => parsed.subject.includes(subject)), 10);
    return { notice, ms: notice.at - (await announced) };
  }

  async function toPage(notice, subject) {
    const [link] = notice.parsed.text.match(/http\S+\/review\/[\w-]+/);
    const body = hiddenFields(await (await fetch(link)).text());
    body.set('action', 'publish');
    const pressed = performance.now();
    await fetch(link, { method: 'POST', body, redirect: 'manual' });
    await until('the page', async () => (await fetch(`${webUrl}/posts/${subject}/`)).ok, 5);
    return performance.now() - pressed;
  }

  const runs = [];
  for (let round = -WARM_UPS; round < rounds; round++) {
    const paths = [0, 1, 2].map((index) => jpegs.at((round * 3 + index) % jpegs.length));
    const compose = async (subject = randomUUID()) => ({
      subject,
      raw: await mail({ subject, photos: paths.map(madeUnique) }),
    });
    const [first, second] = [await compose(), await compose()];
    const floorMs = (await floor.measure('jpeg', paths)).floor * 1000;
    await sleep(1500);
    const alone = await toNotice(first);
    const following = await toNotice(second);
    const page = await toPage(alone.notice, first.subject);
    if (round >= 0) runs.push({ floorMs, alone: alone.ms, following: following.ms, page });
  }
  floor.stop();
  await witness.logout();

  const row = (label, name, target) => {
    const ratios = runs.map((run) => run[name] / run.floorMs);
    const range = `${Math.min(...ratios).toFixed(2)} to ${Math.max(...ratios).toFixed(2)}`;
    const verdict = `≤ ${target}${median(ratios) > target ? '  MISSED' : ''}`;
    return [label, Math.round(median(runs.map((run) => run[name]))), median(ratios).toFixed(2), range, verdict];
  };
  console.log(`The floor for three photos: ${Math.round(median(runs.map(({ floorMs }) => floorMs)))} ms`);
  printTable([
    ['Wait', 'ms', '÷ floor', 'Range', 'Target'],
    row('Announcement to notice', 'alone', 2.5),
    row('The same, right after another mail', 'following', 2.5),
    row('Publish to the public page', 'page', 2.5 / 4),
  ]);
}
