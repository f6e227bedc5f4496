import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { tempFolder } from '#test/folders';
import { startInstallation } from '#test/installation';
import { mail } from '#test/mail';
import { mailroll } from '#test/mailroll';
import { feedOf, press } from '#test/main-job';
import { needs } from '#test/needs';
import { picture } from '#test/pictures';
import { freePort } from '#test/ports';
import { freshDatabase } from '#test/postgres';

const ODD_TITLE = 'Ünï "quoted" \\ 東京';
const pathOf = (url) => new URL(url).pathname;
const bytesAt = async (url) => Buffer.from(await (await fetch(url)).arrayBuffer());

needs('postgres')('a backup of a running embedded installation', () => {
  const folder = tempFolder('backup');
  const file = `${folder}/backup.tar`;
  let laptop, cluster, target, published, photos, pendingLink, lisbon;

  beforeAll(async () => {
    laptop = await startInstallation('embedded');
    lisbon = await mail({ subject: ODD_TITLE, text: 'One\u2028two', photos: [await picture(), await picture()] });
    await laptop.api.post('/blogs/main/mails', lisbon);
    await laptop.api.post('/blogs/main/mails', await mail({ subject: 'Pending', photos: [await picture()] }));
    await laptop.api.post('/blogs/main/mailboxes', { url: `imaps://blog:secret@127.0.0.1:${await freePort()}` });
    await press((await laptop.awaitNotice(ODD_TITLE)).link, 'publish');
    await laptop.awaitPost(ODD_TITLE, 'published');
    pendingLink = (await laptop.awaitNotice('Pending')).link;
    [published] = await feedOf(laptop.webUrl);
    photos = await Promise.all(published.photos.map(bytesAt));
    target = {
      DATABASE_URL: await freshDatabase(),
      MAILROLL_DATA_DIR: `${folder}/data`,
      MAILROLL_SECRET: 'another secret, of thirty-two characters',
    };
  });
  afterAll(() => Promise.all([laptop?.destroy(), cluster?.destroy()]));

  const restore = (archive) => mailroll(['restore', archive], { env: target, cwd: folder });

  it('is one private file', async () => {
    expect(await laptop.command(['backup', file])).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('2 posts, 3 photos'),
    });
    expect(statSync(file).mode & 0o077).toBe(0);
    await laptop.stop();
  });

  it('is refused when it is cut short, or is no backup', async () => {
    const whole = readFileSync(file);
    writeFileSync(`${folder}/cut.tar`, whole.subarray(0, whole.length / 2));
    expect(await restore('cut.tar')).toMatchObject({ code: 1, stderr: 'This backup is cut short or damaged.\n' });
    writeFileSync(`${folder}/photo.jpg`, photos[0]);
    expect(await restore('photo.jpg')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('no Mailroll backup'),
    });
  });

  it('is restored onto Postgres, which says what another secret and other settings cannot take over', async () => {
    const { code, output } = await restore(file);
    expect(output).toMatch(/^Restored 1 blog, 2 posts, 3 photos/);
    expect(output).toContain('Enter again the password or token of the mailbox blog at 127.0.0.1');
    expect(output).toContain('Add ana@example.org to MAILROLL_SENDERS');
    expect(code).toBe(0);
  });

  it('brings every post, photo and pending link, and still knows each mail', async () => {
    cluster = await startInstallation('postgres', target);
    const [restored] = await feedOf(cluster.webUrl);
    expect([restored.title, pathOf(restored.url)]).toEqual([ODD_TITLE, pathOf(published.url)]);
    const again = await Promise.all(restored.photos.map(bytesAt));
    expect(again.map((bytes, index) => bytes.equals(photos[index]))).toEqual([true, true]);

    await press(cluster.webUrl + pathOf(pendingLink), 'publish');
    await expect.poll(() => feedOf(cluster.webUrl)).toHaveLength(2);
    expect(await cluster.api.post('/blogs/main/mails', lisbon)).toMatchObject({ duplicate: true });
  });

  it('is never restored over what an installation holds', async () => {
    expect(await restore(file)).toMatchObject({ code: 1, stderr: expect.stringContaining('not empty') });
    expect(await feedOf(cluster.webUrl)).toHaveLength(2);
  });

  it('goes back the other way, by a pipe, into an embedded installation', async () => {
    expect((await cluster.command(['backup', file])).code).toBe(0);
    const env = { MAILROLL_DATA_DIR: `${folder}/back` };
    const { output } = await mailroll(['restore', '-'], { env, cwd: folder, input: readFileSync(file) });
    expect(output).toMatch(/^Restored 1 blog, 2 posts, 3 photos/);
  });
});
