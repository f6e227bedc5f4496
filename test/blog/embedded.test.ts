import { afterAll, beforeAll, expect, it } from 'vitest';
import { type Installation, startInstallation } from '#test/installation';
import { mail } from '#test/mail';
import { picture } from '#test/pictures';

let mailroll: Installation;
beforeAll(async () => void (mailroll = await startInstallation('embedded')));
afterAll(() => mailroll?.destroy());

const read = async (path: string) => (await fetch(new URL(path, mailroll.webUrl))).text();

it('shows, lists and finds a mailed post on the embedded database, whatever the blog’s language', async () => {
  const text = 'Walking in МОСКВА and 京都の紅葉, by the cœur d’Arles, у музея 👍🏽';
  await mailroll.api.post('/blogs/main/mails', await mail({ subject: 'Été #Voyage', text, photos: [await picture()] }));
  const { id } = await mailroll.awaitPost('Été');
  await mailroll.api.post(`/posts/${id}/publish`);
  await mailroll.awaitPost('Été', 'published');

  const [item] = JSON.parse(await read('feed.json')).items;
  expect((await fetch(item.image)).headers.get('content-type')).toBe('image/jpeg');
  await expect.poll(() => read('search/?q=coeur+Arles+музей+👍')).toMatch(/p-name.*Été/);
  for (const path of ['/', item.url, 'tags/Voyage/', 'tags/voyage/', 'search/?q=walks+ete+москва+紅葉']) {
    expect(await read(path), path).toMatch(/p-name.*Été/);
  }
  expect(await read('archive/')).toContain('<small>1</small>');
  for (const language of 'ar ca da de el es fi fr hu id it nb nl pt ro ru sv tr ja'.split(' ')) {
    await mailroll.api.patch('/blogs/main', { language });
    expect(await read('search/?q=walking+москва'), language).toMatch(/p-name.*Été/);
  }

  await mailroll.api.post(`/posts/${id}/unpublish`);
  for (const url of [item.url, item.image]) expect((await fetch(url)).status).toBe(404);
});
