import { expect, it, onTestFinished } from 'vitest';
import { startInstallation } from '#test/installation';
import { mail } from '#test/mail';
import { startSmtpSink } from '#test/smtp-sink';

const UNVERIFIED =
  'Message rejected: Email address is not verified. The following identities failed the check in region EU-WEST-1: blog@example.org';

it('keeps a notice that is refused as Amazon SES does, says so, and sends it once the sender is verified', async () => {
  let refusal: string | null = UNVERIFIED;
  const ses = await startSmtpSink({
    onMail: () => refusal && Promise.reject(Object.assign(new Error(refusal), { responseCode: 554 })),
  });
  onTestFinished(ses.destroy);
  const site = await startInstallation('embedded', { SMTP_URL: ses.url });
  onTestFinished(site.destroy);
  async function smtpFindings(): Promise<string> {
    const { findings } = JSON.parse((await site.command(['doctor', '--json'])).stdout);
    return findings
      .flatMap(({ subject, verdict, says }) => (subject === 'SMTP' ? `${verdict}: ${says}` : []))
      .join('\n');
  }

  await site.api.post('/blogs/main/mails', await mail({ subject: 'Lisbon', text: 'Hello' }));
  await expect.poll(async () => (await site.command(['status'])).stdout).toMatch(/not verified.*Verify the address/);
  expect(await smtpFindings()).toMatch(/^problem: 1 mail could not leave yet: .*not verified.*Amazon SES[^\n]*$/);

  refusal = null;
  await site.command(['retry', '--all']);
  await ses.waitFor(({ parsed }) => parsed.subject?.includes('Lisbon'));
  refusal = 'Looks like spam';
  await site.api.post('/blogs/main/mails', await mail({ subject: 'Porto', text: 'Hello' }));
  await expect
    .poll(smtpFindings)
    .toMatch(/^ok: .*envelope from blog@example.org.*\nwarning: 1 mail was given up.*spam/);

  ses.failWith(450);
  await site.api.post('/blogs/main/mails', await mail({ subject: 'Faro', text: 'Hello' }));
  await expect.poll(smtpFindings).toMatch(/^warning: .*for now.*\nwarning: 1 mail could not leave yet: .*"450/);

  ses.failWith(530);
  expect(await smtpFindings()).toMatch(/^problem: .*does not relay for us/);
});
