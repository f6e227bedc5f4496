import { afterAll, beforeAll, expect, it } from 'vitest';
import { startInstallation, type Installation } from '#test/installation';
import { mail } from '#test/mail';
import { needs } from '#test/needs';
import { picture } from '#test/pictures';
import { startWordPress, type WordPress } from '#test/wordpress';

needs('wordpress')('Mailroll with a real WordPress as its target', () => {
  let site: WordPress;
  let mailroll: Installation;

  beforeAll(async () => {
    site = await startWordPress();
    mailroll = await startInstallation('embedded', { MAILROLL_TARGET_PRIVATE_HOSTS: '127.0.0.1' });
  });
  afterAll(() => Promise.all([site?.destroy(), mailroll?.destroy()]));

  it('takes a mail there once the password is right, follows its edit, and removes it', async () => {
    const { api } = mailroll;
    const delivery = async () => (await api.items('/deliveries'))[0];
    const settings = { url: site.url, username: 'admin', password: 'wrong' };
    const target = await api.post('/blogs/main/targets', { kind: 'wordpress', settings });
    const photos = [await picture({ gps: true }), await picture()];
    await api.post('/blogs/main/mails', await mail({ subject: 'Lisbon #travel', text: 'Trams and tiles.', photos }));
    const { id } = await mailroll.awaitPost('Lisbon');
    await api.post(`/posts/${id}/publish`);
    await expect
      .poll(delivery)
      .toMatchObject({ state: 'parked', lastError: expect.stringContaining('refused the password') });

    await api.patch(`/blogs/main/targets/${target.id}`, { settings: { password: site.passwords.admin } });
    const remoteUrl = `${site.url}/lisbon/`;
    await expect.poll(delivery).toMatchObject({ state: 'done', remoteUrl });
    expect(await (await fetch(remoteUrl)).text()).toMatch(/Trams and tiles[^]*wp-block-gallery[^]*>travel</);
    const media = await site.rest('media');
    expect(media).toHaveLength(2);

    await api.patch(`/posts/${id}`, { title: 'Lisboa' });
    await api.post(`/posts/${id}/publish`);
    await expect.poll(() => site.rest('posts')).toMatchObject([{ title: { rendered: 'Lisboa' }, link: remoteUrl }]);
    expect(await site.rest('media')).toHaveLength(2);

    await api.post(`/posts/${id}/unpublish`);
    await expect.poll(delivery).toMatchObject({ state: 'done', remoteUrl: null });
    for (const url of [remoteUrl, media[0].source_url]) expect((await fetch(url)).status).toBe(404);
  });
});
