import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createTransport } from 'nodemailer';
import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { account } from '#test/accounts';
import { ADMIN_TOKEN } from '#test/admin-api';
import { tempFolder } from '#test/folders';
import { type Installation, startInstallation } from '#test/installation';
import { BIN } from '#test/mailroll';
import { needs, programPath } from '#test/needs';
import { picture } from '#test/pictures';
import { freePort } from '#test/ports';
import { type Postfix, startPostfix } from '#test/postfix';

/** Postfix runs an alias as `nobody`, who needs a copy if the checkout or Node is in a private home. */
function programForNobody(folder: string): string {
  if (spawnSync(process.execPath, [BIN, '--version'], { ...account('nobody'), cwd: '/' }).status === 0) {
    return `${process.execPath} ${BIN}`;
  }
  for (const name of ['bin', 'dist', 'node_modules', 'package.json']) {
    cpSync(join(BIN, '../..', name), join(folder, name), { recursive: true, dereference: true });
  }
  cpSync(process.execPath, join(folder, 'node'));
  return `${folder}/node ${folder}/bin/mailroll.js`;
}

needs('postgres', 'postfix')('mail from Postfix', () => {
  let mailroll: Installation;
  let postfix: Postfix;
  let lmtpAddress: string;

  async function post(to: string, subject: string, from = 'ana@example.org') {
    const auth = { user: postfix.user, pass: postfix.password };
    const transport = createTransport({ host: '127.0.0.1', port: postfix.ports.submission, ignoreTLS: true, auth });
    const attachments = [{ filename: 'a.jpg', content: await picture() }];
    await transport.sendMail({ from, to, subject, text: 'From the hill\n.\nand down', attachments });
  }

  const logged = (to: string, status: string) =>
    vi.waitFor(() => expect(postfix.log()).toMatch(new RegExp(`to=<${to}>.*status=${status}`)), 60_000);

  beforeAll(async () => {
    const [lmtpPort, folder] = [await freePort(), tempFolder('aliases')];
    chmodSync(folder, 0o755);
    mailroll = await startInstallation('postgres', { MAILROLL_LMTP_PORT: String(lmtpPort) });
    lmtpAddress = `${(await mailroll.api.get('/blogs/main/inbox')).address.split('@')[0]}@in.example.org`;
    const settings = `MAILROLL_ADMIN_URL=${mailroll.adminUrl} MAILROLL_ADMIN_TOKEN=${ADMIN_TOKEN}`;
    writeFileSync(join(folder, 'aliases'), `photos "|/usr/bin/env ${settings} ${programForNobody(folder)} deliver"\n`);
    postfix = await startPostfix({
      extraConfig: [
        'mydestination = localhost',
        'local_recipient_maps =',
        'mailbox_size_limit = 0',
        `alias_maps = texthash:${folder}/aliases`,
        `transport_maps = inline:{ in.example.org=lmtp:inet:[127.0.0.1]:${lmtpPort} }`,
      ].join('\n'),
      extraServices: [
        'local unix - n n - - local',
        'lmtp unix - - n - - lmtp',
        'scache unix - - n - 1 scache',
        'pickup unix n - n 60 1 pickup',
      ].join('\n'),
    });
  });
  afterAll(() => Promise.all([mailroll?.destroy(), postfix?.destroy()]));

  it('makes a draft through an alias’s pipe, and over LMTP', async () => {
    await Promise.all([post('photos@localhost', 'By pipe'), post(lmtpAddress, 'By LMTP')]);
    await Promise.all([logged('photos@localhost', 'sent'), logged(lmtpAddress, 'sent')]);
    await Promise.all([mailroll.awaitPost('By pipe'), mailroll.awaitPost('By LMTP')]);
  });

  it('is given up on when it is a stranger’s', async () => {
    await Promise.all(['photos@localhost', lmtpAddress].map((to) => post(to, 'Spam', 'eve@example.net')));
    await Promise.all([logged('photos@localhost', 'bounced'), logged(lmtpAddress, 'bounced')]);
    expect(await mailroll.api.items('/mails')).toHaveLength(2);
  });

  it('waits in the queue while Mailroll is down, and arrives afterwards', async () => {
    await mailroll.stop();
    await Promise.all([post('photos@localhost', 'Late by pipe'), post(lmtpAddress, 'Late by LMTP')]);
    await Promise.all([logged('photos@localhost', 'deferred'), logged(lmtpAddress, 'deferred')]);
    await mailroll.start();
    execFileSync(join(programPath('postfix'), '../postqueue'), ['-c', postfix.configDir, '-f']);
    await Promise.all([mailroll.awaitPost('Late by pipe'), mailroll.awaitPost('Late by LMTP')]);
  });
});
