import { spawnSync } from 'node:child_process';
import { createTransport } from 'nodemailer';
import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { ADMIN_TOKEN } from '#test/admin-api';
import { alertRules } from '#test/alert-rules';
import { tempFolder } from '#test/folders';
import { type Installation, SERVICES, startInstallation } from '#test/installation';
import { mail } from '#test/mail';
import { mailroll } from '#test/mailroll';
import { press } from '#test/main-job';
import { needs, programPath } from '#test/needs';
import { picture } from '#test/pictures';
import { type Postgres, startPostgres } from '#test/postgres';

needs(
  'postgres',
  'redis',
  'promtool',
)('seven processes, seen from outside', () => {
  let postgres: Postgres;
  let site: Installation;
  let mailId: string;

  beforeAll(async () => {
    postgres = await startPostgres();
    site = await startInstallation('services', { DATABASE_URL: postgres.url });
    const raw = await mail({ subject: 'Followed', text: 'Words.', photos: [await picture()] });
    const envelope = { from: 'ana@example.org', to: 'blog@example.org' };
    await createTransport({ host: '127.0.0.1', port: site.ports.inbox, ignoreTLS: true }).sendMail({ envelope, raw });
    await press((await site.awaitNotice('Followed')).link, 'publish');
    ({ mailId } = await site.awaitPost('Followed', 'published'));
  }, 400_000);
  afterAll(async () => void (await Promise.all([site?.destroy(), postgres?.destroy()])));

  const ops = (service: string, path: string) => fetch(site.process(service).opsUrl + path);
  const scrape = async (service: string) => (await ops(service, '/metrics')).text();

  async function passing(path: string): Promise<string[]> {
    const replies = await Promise.all(SERVICES.map((service) => ops(service, path)));
    return SERVICES.filter((_, at) => replies[at]!.ok);
  }

  async function doctor(): Promise<string> {
    const env = { MAILROLL_ADMIN_URL: site.adminUrl, MAILROLL_ADMIN_TOKEN: ADMIN_TOKEN };
    return (await mailroll(['doctor'], { env: { ...env, MAILROLL_DATA_DIR: tempFolder('elsewhere') } })).output;
  }

  it('logs the mail’s id in every service that it passed', async () => {
    const lines = () =>
      site
        .output()
        .split('\n')
        .filter((line) => line.includes(`"mail":"${mailId}"`));
    await expect
      .poll(() => new Set(lines().map((line) => JSON.parse(line).service)))
      .toEqual(new Set(SERVICES.filter((service) => service !== 'admin-api')));
  });

  it('exports every metric and label value that an alert names', async () => {
    const selectors = alertRules.flatMap(({ expr }) => [...expr.matchAll(/(mailroll_\w+)\{(.*?)\}/g)]);
    expect(selectors.length).toBeGreaterThan(alertRules.length);
    // A scrape leaves out what a busy Postgres does not give in time.
    await vi.waitFor(
      async () => {
        const samples = (await Promise.all(SERVICES.map(scrape))).join('').split('\n');
        for (const [, name, matchers] of selectors) {
          const exported = samples.filter((line) => line.startsWith(`${name}{`)).join('\n');
          expect(exported, name).not.toBe('');
          for (const [, label, values] of matchers!.matchAll(/\b(?!job)(\w+)[=!~]+"(.*?)"/g)) {
            for (const value of values!.split('|')) expect(exported).toContain(`${label}="${value}"`);
          }
        }
      },
      { timeout: 60_000, interval: 500 },
    );
  });

  it('times the steps, and the way from mail to notice', async () => {
    expect(await scrape('parser')).toContain('mailroll_step_seconds_count{step="mail"} 1\n');
    await expect.poll(() => scrape('notifier')).toContain('mailroll_mail_to_notice_seconds_count 1\n');
    const text = await scrape('notifier');
    const seconds = Number(/^mailroll_mail_to_notice_seconds_sum (.*)/m.exec(text)![1]);
    expect(seconds).toBeGreaterThan(0);
    expect(seconds).toBeLessThan(process.uptime());
  });

  it('has metrics that promtool reads, with no label that grows with blogs or mailboxes', async () => {
    for (const service of SERVICES) {
      const own = (await scrape(service)).match(/^(# \w+ )?mailroll_.*\n/gm)!.join('');
      const { status, stderr } = spawnSync(programPath('promtool'), ['check', 'metrics'], {
        input: own,
        encoding: 'utf8',
      });
      expect(status, stderr).toBe(0);
      expect(['step', 'outcome', 'le', 'queue', 'state']).toEqual(
        expect.arrayContaining(own.match(/\w+(?==")/g) ?? []),
      );
    }
  });

  it('without Redis, leaves ready only the services that can work, and reports the queue that grows', async () => {
    await expect.poll(() => passing('/readyz')).toEqual(SERVICES);
    await site.redis!.stop();
    await expect.poll(() => passing('/readyz')).toEqual(['fetcher', 'web', 'admin-api']);
    expect(await passing('/healthz')).toEqual(SERVICES);
    await site.api.post('/blogs/main/mails', await mail({ subject: 'Waiting' }));
    await expect.poll(() => scrape('admin-api')).toContain('mailroll_queue_depth{queue="mail"} 1\n');
    expect(await doctor()).toMatch(/^ok +Database.*\nPROBLEM +Redis/m);
    await site.redis!.start();
    await expect.poll(() => passing('/readyz')).toEqual(SERVICES);
  });

  it('without Postgres, is alive but not ready, and still answers scrapes and the doctor', async () => {
    await postgres.stop();
    await expect.poll(() => passing('/readyz')).toEqual([]);
    expect(await passing('/healthz')).toEqual(SERVICES);
    expect(await passing('/metrics')).toEqual(SERVICES);
    const text = await scrape('admin-api');
    expect(text).toContain('process_cpu_seconds_total');
    expect(text).not.toContain('mailroll_queue_depth');
    expect(await doctor()).toMatch(/^PROBLEM +Database.*\n.*Start Postgres.*\nok +Redis/m);
    await postgres.start();
    await expect.poll(() => passing('/readyz')).toEqual(SERVICES);
  });
});
