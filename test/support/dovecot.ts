import { execFile } from 'node:child_process';
import { chownSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { ImapFlow } from 'imapflow';
import { createTransport } from 'nodemailer';
import { unprivilegedAccount } from './accounts.js';
import { certificates } from './certificates.js';
import { expectAnswer, startDaemon } from './daemon.js';
import { dovecotConfig, type DovecotPorts, oauthConfig } from './dovecot-config.js';
import { tempFolder } from './folders.js';
import { freePort } from './ports.js';
import { programPath } from './programs.js';

export type Dovecot = Awaited<ReturnType<typeof startDovecot>>;

const host = '127.0.0.1';

/**
 * Any user name logs in. The default password is one that a URL must escape. `extraConfig` overrides.
 * With `userinfoUrl`, which names a token's account, it takes XOAUTH2 too.
 */
export async function startDovecot({ extraConfig = '', password = 'p@ss/w ord', userinfoUrl = '' } = {}) {
  const program = programPath('dovecot');
  const { caFile } = certificates();
  const ports: DovecotPorts = {
    imap: await freePort(),
    imaps: await freePort(),
    pop3: await freePort(),
    pop3s: await freePort(),
    lmtp: await freePort(),
  };

  const folder = tempFolder('dovecot');
  const configFile = join(folder, 'dovecot.conf');
  const oauthFile = join(folder, 'oauth2.conf');
  writeFileSync(
    oauthFile,
    `introspection_mode = auth\nintrospection_url = ${userinfoUrl}\nusername_attribute = email\n`,
  );
  const oauth = userinfoUrl && oauthConfig(oauthFile);
  writeFileSync(configFile, [dovecotConfig(folder, ports, password), oauth, extraConfig, ''].join('\n'));
  const { uid, gid } = unprivilegedAccount();
  mkdirSync(join(folder, 'homes'));
  chownSync(join(folder, 'homes'), uid, gid);

  const daemon = await startDaemon({
    command: [program, '-F', '-c', configFile],
    folder,
    probe: () => expectAnswer(ports.imap, /^\* OK/),
  });

  function url(user: string, scheme: Exclude<keyof DovecotPorts, 'lmtp'> = 'imaps', mailFolder?: string): string {
    const login = `${encodeURIComponent(user)}:${encodeURIComponent(password)}`;
    const path = mailFolder ? `/${mailFolder.split('/').map(encodeURIComponent).join('/')}` : '';
    return `${scheme}://${login}@${host}:${ports[scheme]}${path}`;
  }

  /** By LMTP, so Dovecot puts Return-Path, Delivered-To and Received above the mail. */
  async function deliver(user: string, raw: Buffer | string): Promise<void> {
    const transport = createTransport({ host, port: ports.lmtp, lmtp: true, ignoreTLS: true });
    await transport.sendMail({ envelope: { from: 'relay@example.org', to: [{ name: '', address: user }] }, raw });
  }

  /** Logged in, with no folder open. */
  async function client(user: string): Promise<ImapFlow> {
    const auth = { user, pass: password };
    const tls = { ca: readFileSync(caFile) };
    const imap = new ImapFlow({ host, port: ports.imap, secure: false, auth, tls, logger: false });
    // Tests stop the server under open clients.
    imap.on('error', () => imap.close());
    await imap.connect();
    return imap;
  }

  /** Ends every logged-in connection, while the server goes on listening. */
  async function dropConnections(): Promise<void> {
    await promisify(execFile)('doveadm', ['-c', configFile, 'kick', '-f', '*']).catch((error) => {
      const nobodyConnected = error.code === 68;
      if (!nobodyConnected) throw error;
    });
  }

  return { ...daemon, ports, caFile, password, url, deliver, client, dropConnections };
}
