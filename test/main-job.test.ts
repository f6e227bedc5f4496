import { once } from 'node:events';
import { connect } from 'node:net';
import sharp from 'sharp';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { openBrowser, PHONE } from '#test/browser';
import { startDovecot } from '#test/dovecot';
import { bothWays, startInstallation } from '#test/installation';
import { mail } from '#test/mail';
import { feedOf, press } from '#test/main-job';
import { needs } from '#test/needs';
import { markedCorner, picture } from '#test/pictures';

// The hardest arrangement: one everyday account is the sender, the mailbox and the recipient of notices.
const ANA = 'ana@example.org';
const POSTING = 'ana+blog@example.org';

needs('dovecot', 'chromium')('the main job', () =>
  bothWays('from a mailbox to the blog', (kind) => {
    let dovecot, browser, mailroll, lisbon, notice;
    beforeAll(async () => {
      [dovecot, browser] = await Promise.all([startDovecot(), openBrowser()]);
      mailroll = await startInstallation(kind, {
        MAILROLL_MAILBOX_URL: dovecot.url(ANA),
        MAILROLL_POSTING_ADDRESS: POSTING,
        MAILROLL_MAIL_FROM: ANA,
      });
      const photos = await Promise.all([1, 6, 3].map((orientation) => picture({ orientation, gps: true })));
      lisbon = await mail({ to: POSTING, subject: 'Lisbon <3', text: 'Three from the hill.', photos });
    });
    afterAll(() => Promise.all([mailroll?.destroy(), dovecot?.destroy(), browser?.close()]));

    it('mails the author a summary with thumbnails and a link', async () => {
      await dovecot.deliver(ANA, lisbon);
      notice = await mailroll.awaitNotice('Lisbon <3');
      expect(notice.envelope.to).toEqual([ANA]);
      expect(notice.parsed.html).toContain(notice.link);
      expect(notice.parsed.attachments).toHaveLength(3);
      for (const { cid } of notice.parsed.attachments) expect(notice.parsed.html).toContain(`cid:${cid}`);
    });

    it('publishes nothing until Publish is pressed', async () => {
      const page = await browser.newPage(PHONE);
      await page.goto(notice.link);
      expect(await page.textContent('body')).toContain('Three from the hill.');
      await mailroll.awaitPost('Lisbon <3', 'pending');
      expect(await feedOf(mailroll.webUrl)).toEqual([]);

      await page.click('button[name=action][value=publish]');
      await mailroll.awaitPost('Lisbon <3', 'published');
      await page.goto(mailroll.webUrl);
      expect(await page.textContent('main')).toContain('Lisbon <3');
    });

    it('shows the photos upright and without metadata', async () => {
      const [{ photos }] = await feedOf(mailroll.webUrl);
      expect(photos).toHaveLength(3);
      for (const url of photos) {
        const photo = Buffer.from(await (await fetch(url)).arrayBuffer());
        expect(await markedCorner(photo)).toBe('top-left');
        expect((await sharp(photo).metadata()).exif).toBeUndefined();
      }
    });

    it('makes no draft of a stranger’s mail, a repeat, a private mail or its own notice', async () => {
      const strangers = await mail({ from: 'eve@example.net', to: POSTING, subject: 'Stranger', text: 'Hello' });
      const private_ = await mail({ to: ANA, subject: 'Private', text: 'Buy milk' });
      const bouncedBack = Buffer.concat([Buffer.from(`Cc: ${POSTING}\r\n`), notice.raw]);
      const last = await mail({ to: POSTING, subject: 'Second thoughts', text: 'Not this one.' });
      for (const raw of [strangers, lisbon, private_, notice.raw, bouncedBack, last]) await dovecot.deliver(ANA, raw);

      await mailroll.awaitNotice('Second thoughts');
      expect((await mailroll.api.items('/mails')).map(({ subject }) => subject)).toEqual([
        'Second thoughts',
        'Lisbon <3',
      ]);
      expect(await mailroll.api.items('/posts')).toHaveLength(2);
      expect(mailroll.sink.mails.flatMap(({ envelope }) => envelope.to)).not.toContain('eve@example.net');
    });

    it('keeps a rejected post off the blog', async () => {
      await press((await mailroll.awaitNotice('Second thoughts')).link, 'reject');
      await mailroll.awaitPost('Second thoughts', 'rejected');
      expect((await feedOf(mailroll.webUrl)).map(({ title }) => title)).toEqual(['Lisbon <3']);
    });

    it('answers its health routes, logs no token, and stops cleanly on SIGTERM', async () => {
      for (const { opsUrl } of mailroll.processes) {
        expect((await fetch(`${opsUrl}/healthz`)).status).toBe(200);
        expect(await (await fetch(`${opsUrl}/metrics`)).text()).toContain('process_cpu_seconds_total');
      }
      const [{ id }] = await mailroll.api.items('/mails');
      // As a browser opens them, ahead of any request.
      const spares = [mailroll.ports.web, mailroll.ports.admin].map((port) =>
        connect(port, '127.0.0.1').on('error', () => {}),
      );
      await Promise.all(spares.map((spare) => once(spare, 'connect')));
      expect((await mailroll.stop()).map(({ code }) => code)).toEqual(mailroll.processes.map(() => 0));
      expect(mailroll.output()).not.toContain(notice.link.split('/').at(-1));
      if (kind !== 'services') return;
      const lines = mailroll
        .output()
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line));
      const followed = new Set(lines.filter((line) => line.mail === id).map((line) => line.service));
      expect([...followed]).toEqual(expect.arrayContaining(['fetcher', 'parser', 'notifier']));
    });
  }),
);
