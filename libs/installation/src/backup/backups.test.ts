import { PassThrough, Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, it, onTestFinished, vi } from 'vitest';
import { Intake, MailsModule } from '#libs/mails';
import { MissingBlob } from '#libs/storage';
import { tempFolder } from '#test/folders';
import { mail } from '#test/mail';
import { needs } from '#test/needs';
import { openSubjects, type Subjects } from '#test/subjects';
import { InstallationModule } from '../installation.module.js';
import { Backups } from './backups.js';
import { readBackup } from './read-backup.js';
import { restore } from './restore.js';

needs('postgres')('a backup', () => {
  let source: Subjects, target: Subjects;
  let archive: Buffer, rawKey: string;

  beforeAll(async () => {
    [source, target] = [await openSubjects([InstallationModule, MailsModule]), await openSubjects([])];
    const raw = await mail({ subject: 'Lisbon', text: 'Trams.' });
    await source.get(Intake).take(Readable.from([raw]), { blogId: source.blog.id, via: 'api' });
    ({ rawKey } = await source.database.row('SELECT raw_key FROM mails'));
    const sink = new PassThrough();
    [archive] = await Promise.all([buffer(sink), source.get(Backups).writeTo(sink)]);
  });
  afterAll(() => Promise.all([source?.close(), target?.close()]));

  const changed = (text, to) => Readable.from([Buffer.from(archive.toString('latin1').replace(text, to), 'latin1')]);

  it.each([
    ['"format"', '#format#', 'manifest.json'],
    ['"Lisbon"', '"Lisboa"', 'tables/mails.jsonl'],
    ['tables/mails', 'tablez/mails', 'tablez/mails.jsonl'],
    ['Trams.', 'Trans.', 'blobs/'],
    ['"missing"', '"massing"', 'summary.json'],
  ])('names the entry in which %s has changed', async (text, to, entry) => {
    await expect(readBackup(changed(text, to))).rejects.toThrow(`This backup is damaged: ${entry}`);
  });

  it('keeps no blob under a key that has changed', async () => {
    const wrongKey = [...rawKey].reverse().join('');
    const damaged = changed(`blobs/${rawKey}`, `blobs/${wrongKey}`);
    await expect(restore(damaged, target.database, target.storage)).rejects.toThrow(`damaged: blobs/${wrongKey}`);
    await expect(target.storage.read(wrongKey)).rejects.toThrow(MissingBlob);
  });

  it('is refused when an entry has no checksum', async () => {
    await expect(readBackup(changed('comment=', 'cemment='))).rejects.toThrow('damaged: manifest.json');
  });

  it('is refused when it lacks a table', async () => {
    const whole = archive.toString('latin1');
    // An entry starts with the block before the one that names it.
    const starts = [...whole.matchAll(/path=(\S+)/g)].map(({ index }) => index - (index % 512) - 512);
    const next = starts.findIndex((start) => start > whole.indexOf('path=tables/mails.jsonl'));
    const lacking = changed(whole.slice(starts[next - 1], starts[next]), '');
    await expect(readBackup(lacking)).rejects.toThrow('cut short or damaged');
  });

  it('names the temporary folder when that is missing', async () => {
    vi.stubEnv('TMPDIR', `${tempFolder('spool')}/gone`);
    onTestFinished(() => void vi.unstubAllEnvs());
    await expect(restore(Readable.from([archive]), target.database, target.storage)).rejects.toThrow(/gone .*TMPDIR/);
  });

  it('leaves no damaged blob in storage, which a later restore would take for whole', async () => {
    await expect(restore(changed('Trams.', 'Trans.'), target.database, target.storage)).rejects.toThrow('checksum');
    await expect(target.storage.read(rawKey)).rejects.toThrow(MissingBlob);
    await restore(Readable.from([archive]), target.database, target.storage);
    expect(String(await buffer(await target.storage.read(rawKey)))).toContain('Trams.');
  });
});
