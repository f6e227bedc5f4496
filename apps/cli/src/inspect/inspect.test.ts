import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { tempFolder } from '#test/folders';
import { mail } from '#test/mail';
import { mailroll } from '#test/mailroll';
import { picture } from '#test/pictures';

const cwd = tempFolder('inspect');
const env = { MAILROLL_DATA_DIR: join(cwd, 'data') };
const photo = await picture();
const lisbon = await mail({
  subject: 'Fwd: Lisbon #travel',
  text: 'date: 2040-07-01 12:00\nHello\n\nSent from my iPhone',
  photos: [photo],
});
writeFileSync(join(cwd, 'lisbon.eml'), lisbon);
writeFileSync(join(cwd, 'two.eml'), await mail({ photos: [photo, await picture()] }));
writeFileSync(join(cwd, 'photo.jpg'), photo);

it('prints a line of JSON for each file, goes on after a bad one, and keeps to the settings', async () => {
  const files = ['photo.jpg', 'gone.eml', 'two.eml', 'lisbon.eml'];
  const { code, stdout } = await mailroll(['inspect', '--json', ...files], {
    cwd,
    env: { ...env, MAILROLL_MAX_PHOTOS: '1' },
  });
  expect(
    stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toMatchObject([
    { file: 'photo.jpg', error: expect.stringContaining('not a mail') },
    { file: 'gone.eml', error: 'There is no such file.' },
    { file: 'two.eml', error: expect.stringContaining('limit of 1 photo') },
    {
      file: 'lisbon.eml',
      subject: 'Fwd: Lisbon #travel',
      sender: 'ana@example.org',
      title: 'Lisbon',
      tags: ['travel'],
      text: 'Hello',
      parts: [{ name: 'photo-1.jpg', type: 'image/jpeg', bytes: photo.length, role: 'photo', reason: null }],
      automatic: false,
      error: null,
    },
  ]);
  expect(code).toBe(1);
});

it("prints a summary with the MIME tree, each part's fate and, on request, its headers", async () => {
  const input = Buffer.concat([Buffer.from('X-Colour: \x9b31m\r\n'), lisbon]);
  const { code, stdout } = await mailroll(['inspect', '--headers', '--time-zone', 'Asia/Tokyo', '-'], {
    cwd,
    env,
    input,
  });
  expect(stdout).toMatch(/Scheduled: +1 July 2040 at 12:00 \(Asia\/Tokyo\)/);
  expect(stdout).toMatch(/Footer of a phone or mail app:\n +Sent from my iPhone/);
  expect(stdout).toMatch(/└─ image\/jpeg, photo-1.jpg, 1200×800, [\d,]+ bytes → photo\n +content-type: image\/jpeg/);
  expect([code, stdout.includes('\x9b')]).toEqual([0, false]);
});

it('shows the first mail of an mbox, and says that there are more', async () => {
  const filed = (text) => `From ana@example.org Mon Jun  3 10:00:00 2030\nSubject: Lisbon\n\n${text}\n\n`;
  writeFileSync(join(cwd, 'one.mbox'), filed('One'));
  writeFileSync(join(cwd, 'two.mbox'), filed('One') + filed('Two'));
  const { stdout } = await mailroll(['inspect', '--json', 'one.mbox', 'two.mbox'], { cwd, env });
  expect(stdout.match(/.+/g).map((line) => JSON.parse(line))).toMatchObject([
    { text: 'One', remarks: [] },
    { text: 'One', remarks: [expect.stringContaining('only the first is shown')] },
  ]);
});

it('calls an unknown time zone a wrong call', async () => {
  expect(await mailroll(['inspect', '--time-zone', 'Mars', 'lisbon.eml'], { cwd, env })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('no time zone "Mars"'),
  });
});
