import { readdirSync } from 'node:fs';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { LOCAL_SENDER, SenderRepository } from '#libs/blogs';
import { type IntakeRequest, Intake, MailRepository, MailsModule, INTAKE_CHANNELS } from '#libs/mails';
import { HEAD_TOO_LONG } from '#libs/mime';
import { mail } from '#test/mail';
import { needs } from '#test/needs';
import { openSubjects, type Subjects } from '#test/subjects';

needs('postgres')('the intake', () => {
  let subjects: Subjects;

  beforeAll(async () => {
    subjects = await openSubjects([MailsModule], { MAILROLL_MAX_MAIL_MB: '1' });
  });
  afterAll(() => subjects?.close());

  const take = (raw: Buffer | AsyncIterable<Buffer>, more: Partial<IntakeRequest> = {}) =>
    subjects
      .get(Intake)
      .receive(Buffer.isBuffer(raw) ? Readable.from([raw]) : raw, { blogId: subjects.blog.id, via: 'api', ...more });
  const rowsOf = (subject: string) => subjects.database.rows('SELECT * FROM mails WHERE subject = $1', [subject]);
  const blobs = () =>
    readdirSync(subjects.settings.dataDir, { recursive: true }).filter((name) => /[0-9a-f]{32}$/.test(String(name)))
      .length;

  it('stores the very bytes, and each further mail of a source at a later priority', async () => {
    const raw = Buffer.from('From: ana@example.org\nSubject: Bytes\n\n\0\xff\r.\n', 'latin1');
    const [first, second] = [await take(raw), await take(await mail())];
    const rows = await Promise.all(
      [first, second].map((one) => subjects.get(MailRepository).find((one as { mailId: string }).mailId)),
    );
    expect(await buffer(await subjects.storage.read(rows[0]!.rawKey!))).toEqual(raw);
    expect(rows.map((row) => row!.priority)).toEqual([0, 1]);
  });

  it('keeps one row and one blob of a mail that comes many times at once', async () => {
    const [raw, before] = [await mail({ subject: 'Often' }), blobs()];
    const copies = [1, 2, 3, 4].map((hop) => Buffer.concat([Buffer.from(`Received: by mx${hop}\r\n`), raw]));
    const taken = await Promise.all(copies.map((copy) => take(copy)));
    expect(taken.map(({ outcome }) => outcome).sort()).toEqual(['duplicate', 'duplicate', 'duplicate', 'stored']);
    expect([(await rowsOf('Often')).length, blobs() - before]).toEqual([1, 1]);
  });

  it('commits no mail whose source breaks off or whose cursor cannot move', async () => {
    const raw = await mail({ subject: 'Undone', text: 'Words' });
    async function* brokenOff() {
      yield raw;
      throw new Error('cut');
    }
    await expect(take(brokenOff())).rejects.toThrow('cut');
    await expect(take(raw, { inSameTransaction: () => Promise.reject(new Error('lost')) })).rejects.toThrow('lost');
    expect(await rowsOf('Undone')).toEqual([]);
    expect(await take(raw)).toMatchObject({ outcome: 'stored' });
  });

  it('stops reading an endless mail at the limit, keeps nothing of it, and tells its sender once', async () => {
    async function* endless() {
      yield Buffer.from('From: ana@example.org\r\nSubject: Endless\r\n\r\n');
      for (;;) yield Buffer.alloc(100_000, 'x');
    }
    const before = blobs();
    for (const _ of [1, 2]) expect(await take(endless())).toMatchObject({ outcome: 'refused' });
    expect(await rowsOf('Endless')).toMatchObject([{ state: 'refused', rawKey: null }]);
    expect(blobs()).toBe(before);
    expect(await subjects.database.rows('SELECT kind FROM notices')).toEqual([{ kind: 'refusal' }]);
  });

  it('takes the local sender’s mail only where Mailroll composed it', async () => {
    await subjects.get(SenderRepository).add(subjects.blog.id, [LOCAL_SENDER]);
    for (const via of INTAKE_CHANNELS) {
      for (const from of [LOCAL_SENDER, 'You+phone@Mailroll.localhost']) {
        expect(await take(await mail({ from }), { via })).toMatchObject({ turnedAway: 'not-for-posting' });
      }
    }
    expect(await take(await mail({ from: LOCAL_SENDER }), { composed: true })).toMatchObject({ outcome: 'stored' });
  });

  it('refuses headers past their limit, leaves the mail with its source, and tells its sender', async () => {
    const padding = `X-Pad: ${'x'.repeat(70)}\r\n`.repeat(7000);
    const [before, reason] = [blobs(), expect.stringContaining('headers are longer than the limit of 512 KB')];
    const told = [];
    const inSameTransaction = async (mail) => void told.push(mail.stored);
    const padded = Buffer.from(`From: ana@example.org\r\nSubject: Padded\r\n${padding}\r\nHello`);
    expect(await take(padded, { inSameTransaction })).toMatchObject({
      outcome: 'refused',
      reason: HEAD_TOO_LONG,
    });
    expect([told, blobs()]).toEqual([[false], before]);
    expect(await subjects.database.rows('SELECT recipient, details FROM notices')).toContainEqual({
      recipient: 'ana@example.org',
      details: expect.objectContaining({ reason }),
    });
    const senderOutOfReach = Buffer.concat([Buffer.from(padding), await mail()]);
    expect(await take(senderOutOfReach)).toMatchObject({ outcome: 'turned-away', reason: HEAD_TOO_LONG });
  });

  it.each([
    ['a', 'Message-ID: <1@example.org>\n', '2f485cf9824c03442be3abd567629b4366b514eb871e95c3c7d94d58a9267c53'],
    ['no', '', 'e0152f90e76665284c5e44daf52a842fdad8042636af9533ab90152f0549ae79'],
  ])('knows a mail with %s Message-ID whose charset 0.1.0 guessed, without its raw bytes', async (_, id, hash) => {
    const about = (subject) => Buffer.from(`From: ana@example.org\n${id}Subject: ${subject}\n\nHello`, 'latin1');
    const { mailId } = await take(about('Caf\xe9'));
    const asStored = `UPDATE mails SET subject = 'Café', hash = $2, raw_key = NULL WHERE id = $1`;
    await subjects.database.rows(asStored, [mailId, hash]);
    expect(await take(about('Caf\xe9'))).toEqual({ outcome: 'duplicate', mailId });
    expect(await take(about('Caf\xe8'))).toMatchObject({ outcome: 'stored' });
  });

  it('stores nothing of a stranger’s mail', async () => {
    const before = blobs();
    expect(await take(await mail({ from: 'eve@example.com', subject: 'Hi' }))).toMatchObject({
      turnedAway: 'stranger',
    });
    expect([await rowsOf('Hi'), blobs()]).toEqual([[], before]);
  });
});
