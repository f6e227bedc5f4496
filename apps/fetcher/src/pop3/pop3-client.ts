import { createHash } from 'node:crypto';
import { MAX_HEAD_BYTES } from '#libs/mime';
import { type Access, loginFailure, MailboxFailure, refusal } from '../connecting/mailbox-failure.js';
import type { Offer } from '../watching/offer.js';
import { Pop3Connection, type Status } from './pop3-connection.js';

/** Room for about a million mails. */
const LONGEST_LISTING_BYTES = 64 << 20;

export interface Listed {
  /** Holds only for this session. */
  number: number;
  uid: string;
}

/** RFC 1939, with CAPA, STLS and XOAUTH2. */
export class Pop3Client {
  private constructor(
    private readonly connection: Pop3Connection,
    private readonly access: Access,
  ) {}

  static async connect(access: Access): Promise<Pop3Client> {
    const { connection, greeting } = await Pop3Connection.open(access);
    const client = new Pop3Client(connection, access);
    try {
      if (!greeting.ok) throw refusal(access, 'the connection', greeting.text);
      if (!access.implicitTls && access.tls !== 'off') await client.startTls();
      const { ok, text } = await client.logIn(greeting.text);
      if (!ok) throw loginFailure(access, text);
      return client;
    } catch (error) {
      connection.close();
      throw error;
    }
  }

  get encrypted(): boolean {
    return this.connection.encrypted;
  }

  async capabilities(): Promise<string[]> {
    return (await this.connection.send('CAPA')).ok ? this.lines() : [];
  }

  /** Oldest first. */
  async listing(): Promise<Listed[]> {
    await this.expect('UIDL', 'to name its mails (UIDL), without which new mail cannot be told from old');
    return (await this.numbered()).map(([number, uid]) => ({ number, uid }));
  }

  async sizes(): Promise<number[]> {
    await this.expect('LIST', 'to list mail');
    return (await this.numbered()).map(([, size]) => parseInt(size, 10) || 0);
  }

  /** A server without TOP shows headers only by sending the whole mail, which takes `mayDownload`. */
  async offer({ number, uid }: Listed, mayDownload: boolean): Promise<Offer> {
    const size = await this.expect(`LIST ${number}`, 'to list a mail');
    const top = await this.connection.send(`TOP ${number} 0`);
    if (!top.ok && !mayDownload) throw await this.withoutTop(top);
    if (!top.ok) await this.expect(`RETR ${number}`, 'to send a mail');
    const head = await this.upTo(MAX_HEAD_BYTES);
    return { ref: uid, head, bytes: Number(size.split(/\s+/)[1]) || 0, download: () => this.download(number) };
  }

  async *download(number: number): AsyncGenerator<Buffer> {
    await this.expect(`RETR ${number}`, 'to send a mail');
    yield* this.connection.body();
  }

  /** Deleting takes effect only at the end of a session, so this ends it. */
  async deleteAndLeave(mails: Listed[]): Promise<void> {
    for (const { number } of mails) await this.expect(`DELE ${number}`, 'to delete a mail');
    await this.expect('QUIT', 'to delete mail').finally(() => this.close());
  }

  async leave(): Promise<void> {
    await this.connection.send('QUIT').catch(() => {});
    this.close();
  }

  close(): void {
    this.connection.close();
  }

  private async startTls(): Promise<void> {
    if ((await this.connection.send('STLS')).ok) return this.connection.startTls();
    if (this.access.tls === 'optional') return;
    throw new MailboxFailure('tls', `${this.access.host} offers no TLS, so no password was sent. Try pop3s://.`);
  }

  private async logIn(greeting: string): Promise<Status> {
    const { auth, username, password = '', accessToken, host } = this.access;
    const send = (command: string): Promise<Status> => this.connection.send(command);
    if (accessToken) {
      const asked = await send('AUTH XOAUTH2');
      if (!asked.ok) return asked;
      const bearer = `user=${username}\x01auth=Bearer ${accessToken}\x01\x01`;
      const answer = await send(Buffer.from(bearer).toString('base64'));
      // A refusal comes as one more challenge, which wants an empty line.
      return answer.text.startsWith('+ ') ? { ...(await send('')), ok: false } : answer;
    }
    if (auth === 'apop') {
      const stamp = /<[!-~]+@[!-~]+>/.exec(greeting)?.[0];
      if (!stamp) throw new MailboxFailure('setup', `${host} does not offer APOP. Leave auth=apop out of the URL.`);
      return send(`APOP ${username} ${createHash('md5').update(`${stamp}${password}`).digest('hex')}`);
    }
    const named = await send(`USER ${username}`);
    return named.ok ? send(`PASS ${password}`) : named;
  }

  private async withoutTop({ text }: Status): Promise<MailboxFailure> {
    if ((await this.capabilities()).includes('TOP')) return refusal(this.access, 'to show a mail’s headers', text);
    const problem = `${this.access.host} cannot show headers alone (TOP), so private mail would be downloaded.`;
    return new MailboxFailure('setup', `${problem} Use IMAP.`, true);
  }

  private async expect(command: string, what: string): Promise<string> {
    const { ok, text } = await this.connection.send(command);
    if (!ok) throw refusal(this.access, what, text);
    return text;
  }

  private async numbered(): Promise<[number, string][]> {
    return (await this.lines()).flatMap((line): [number, string][] => {
      const [, number, value] = /^(\d+)\s+([^\0]{1,500})$/.exec(line) ?? [];
      return value ? [[Number(number), value]] : [];
    });
  }

  private async lines(): Promise<string[]> {
    const bytes = await this.upTo(LONGEST_LISTING_BYTES);
    if (bytes.length >= LONGEST_LISTING_BYTES) throw new MailboxFailure('setup', 'There are too many mails. Use IMAP.');
    const lines = bytes.toString('latin1').split('\n');
    return lines.map((line) => line.trim()).filter(Boolean);
  }

  private async upTo(most: number): Promise<Buffer> {
    const pieces: Buffer[] = [];
    let bytes = 0;
    for await (const piece of this.connection.body()) {
      pieces.push(piece);
      if ((bytes += piece.length) >= most) break;
    }
    return Buffer.concat(pieces, Math.min(bytes, most));
  }
}
