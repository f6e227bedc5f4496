import { randomBytes } from 'node:crypto';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { adminApi } from '#test/admin-api';
import { openBrowser, PHONE, screenshot } from '#test/browser';
import { startCaddy } from '#test/caddy';
import { tempFolder } from '#test/folders';
import { startGitServer } from '#test/git-server';
import { type Installation, startInstallation } from '#test/installation';
import { mail } from '#test/mail';
import { manualCommands } from '#test/manual';
import { needs } from '#test/needs';
import { picture } from '#test/pictures';
import { freePort } from '#test/ports';
import { awaitSiteSyncs } from '#test/site-syncs';
import { git, gitRemote, siteWith } from '#test/sites';
import { sql } from '#test/sql';

const TOKEN = 'a-token-that-may-push';

needs(
  'postgres',
  'git',
  'caddy',
  'chromium',
)('a blog on a static host, through a git branch', () => {
  let mailroll: Installation, repository, host, siteUrl, target, lisbon, regretted;
  beforeAll(async () => {
    repository = gitRemote();
    host = await startGitServer(repository.remote, TOKEN);
    siteUrl = `http://127.0.0.1:${await freePort()}/photos/`;
    mailroll = await startInstallation('postgres', {
      MAILROLL_SWEEP_SECONDS: '1',
      MAILROLL_TARGET_PRIVATE_HOSTS: '127.0.0.1',
    });
    await mailroll.api.patch('/blogs/main', { title: 'Field Notes', look: 'magazine', comments: true });
    lisbon = await publish('Lisbon', {
      subject: 'Lisbon #travel #東京',
      photos: [await picture({ width: 1200, height: 800 }), await picture({ width: 600, height: 900 })],
      attachments: [{ filename: 'map.pdf', content: Buffer.concat([Buffer.from('%PDF-1.4\n'), randomBytes(500_000)]) }],
    });
    regretted = await publish('Regretted', { photos: [await picture()] });
    await draft('Unapproved');
  });
  afterAll(() => Promise.all([mailroll?.destroy(), host?.close()]));

  async function draft(title: string, fields = {}) {
    await mailroll.api.post('/blogs/main/mails', await mail({ subject: title, text: `On ${title}.`, ...fields }));
    return mailroll.awaitPost(title);
  }
  async function publish(title: string, fields = {}) {
    await mailroll.api.post(`/posts/${(await draft(title, fields)).id}/publish`);
    return mailroll.awaitPost(title, 'published');
  }
  const query = (text: string, ...values: unknown[]) => sql(mailroll.env.DATABASE_URL, text, values);
  const synced = () => awaitSiteSyncs(mailroll);
  const inBranch = (...args: string[]) => git(repository.remote, '-c', 'core.quotePath=false', ...args);
  const files = () => inBranch('ls-tree', '-r', '--name-only', 'gh-pages').split('\n');
  const read = (path: string) => inBranch('show', `gh-pages:${path}`);
  const history = () => inBranch('log', '--patch', '--format=', 'gh-pages');
  function add(more: string[] = [], input = TOKEN) {
    const [shown] = manualCommands('hosting.md', 'On a static host');
    const args = shown.map((word) => (word.endsWith('.git') ? host.url : word.startsWith('https:') ? siteUrl : word));
    return mailroll.command([...args, ...more], { input });
  }

  it('is not added with a wrong token, on a branch with other people’s history, or by a blog’s own token', async () => {
    const wrong = await add([], 'a-wrong-token');
    expect(wrong).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/It refused the token\. .*that the token or the SSH key may write/),
    });
    expect(wrong.output + mailroll.output()).not.toContain('a-wrong-token');
    expect((await add(['--branch', 'main'])).stderr).toContain('was not made by Mailroll');
    expect(repository.subjects()).toEqual(['Start']);

    const { token } = await mailroll.api.post('/tokens', { name: 'Owner', blog: 'main' });
    const body = { kind: 'site', settings: { url: host.url, siteUrl } };
    expect((await adminApi(mailroll.adminUrl, token).call('POST', '/blogs/main/targets', body)).status).toBe(403);
    expect(await mailroll.api.items('/blogs/main/targets')).toEqual([]);
  });

  it('gets the published posts, which a file server shows under a path', async () => {
    expect(await add()).toMatchObject({ code: 0 });
    await synced();
    [target] = await mailroll.api.items('/blogs/main/targets');
    expect(target).toMatchObject({ state: 'active', syncPending: false, lastError: null });
    expect(files()).toEqual(
      expect.arrayContaining(['.nojekyll', 'posts/regretted/index.html', 'tags/東京/index.html']),
    );
    expect(read('feed.xml')).toContain(`${siteUrl}posts/lisbon/`);
    expect(history()).not.toMatch(new RegExp(`Unapproved|ana@example|${mailroll.ports.web}`));

    const root = tempFolder('host');
    git(root, 'clone', '--branch=gh-pages', repository.remote, 'photos');
    const server = await startCaddy(`${new URL(siteUrl).origin} {\n\troot * ${root}\n\tfile_server\n}\n`, {
      port: Number(new URL(siteUrl).port),
    });
    const browser = await openBrowser();
    try {
      const page = await browser.newPage(PHONE);
      const failed: string[] = [];
      page.on('response', (response) => response.status() >= 400 && failed.push(response.url()));
      page.on('pageerror', (error) => failed.push(error.message));
      await page.goto(siteUrl);
      await screenshot(page, 'site-home', true);
      await page.getByRole('link', { name: 'Lisbon' }).click();
      await page.waitForURL(`${siteUrl}posts/lisbon/`);
      const photo = page.locator('main img').first();
      await expect.poll(() => photo.evaluate((img) => img.naturalWidth)).toBeGreaterThan(0);
      await screenshot(page, 'site-post', true);
      await page.getByRole('link', { name: '東京' }).click();
      await page.getByRole('heading', { name: '東京' }).waitFor();
      expect(failed).toEqual([]);
    } finally {
      await Promise.all([browser.close(), server.destroy()]);
    }
  });

  it('follows a comment with one page, sends no file again, and keeps what someone else adds', async () => {
    const clone = repository.clone();
    git(clone, 'switch', 'gh-pages');
    git(siteWith({ CNAME: 'photos.example.org\n' }, clone), 'add', '.');
    git(clone, 'commit', '-m', 'Create CNAME');
    git(clone, 'push');
    const before = inBranch('rev-parse', 'gh-pages');
    host.bytes = 0;
    await query(
      `INSERT INTO comments (id, blog_id, post_id, writer_hash, kind, text, state, audience)
       VALUES (gen_random_uuid(), $1, $2, 'h', 'comment', 'What a view!', 'published', 'public')`,
      lisbon.blogId,
      lisbon.id,
    );
    await synced();
    expect(read('posts/lisbon/index.html')).toContain('What a view!');
    expect(inBranch('diff', '--name-only', before, 'gh-pages')).toBe('.mailroll-site.json\nposts/lisbon/index.html');
    expect(host.bytes).toBeLessThan(100_000);
  });

  it('follows the title, the look and pages, but no change that waits, and forgets what was unpublished even while paused', async () => {
    const photos = files().filter((path) => path.startsWith('media/'));
    await mailroll.api.patch(`/posts/${lisbon.id}`, { title: 'Unapproved title' });
    await mailroll.api.post(`/blogs/main/targets/${target.id}/pause`);
    await mailroll.api.patch('/blogs/main', { title: 'Walks', look: 'grid' });
    await publish('About us', { subject: 'About us [page]' });
    await synced();
    expect(read('index.html')).toContain('<title>Field Notes');
    await mailroll.api.post(`/posts/${regretted.id}/unpublish`);
    await synced();
    await mailroll.api.patch('/blogs/main', { title: 'Paused again' });
    await synced();
    expect(read('index.html')).toMatch(/<title>Walks<[^]*about-us/);
    expect(read('index.html')).not.toContain('--display:');
    expect(history()).not.toMatch(/regretted|Unapproved/i);
    expect(files().filter((path) => path.startsWith('media/')).length).toBeLessThan(photos.length);
    expect(inBranch('rev-list', '--count', 'gh-pages')).toBe('1');
    await mailroll.api.post(`/blogs/main/targets/${target.id}/resume`);
  });

  it('is down while a blog is suspended, and before a deleted one is removed', async () => {
    await mailroll.api.post('/blogs', { slug: 'club', title: 'Club' });
    await mailroll.api.post('/blogs/club/targets', {
      kind: 'site',
      settings: { url: repository.remote, branch: 'club', siteUrl },
    });
    const isUp = () => inBranch('ls-tree', '--name-only', 'club').includes('index.html');
    await synced();
    for (const action of ['suspend', 'resume']) {
      await mailroll.api.post(`/blogs/club/${action}`);
      await synced();
      expect(isUp()).toBe(action === 'resume');
    }
    await mailroll.api.delete('/blogs/club?everything=true&undoDays=0');
    await expect.poll(() => query('SELECT FROM blogs'), { timeout: 60_000 }).toHaveLength(1);
    expect(isUp()).toBe(false);
  });

  it('drops what it has read if the blog becomes private during a sync, and is then down, even while paused', async () => {
    const pushed: string[] = [];
    host.beforeAnswer = async (url: string) => {
      if (url.endsWith('/git-receive-pack')) pushed.push(url);
      if (pushed.length > 0 || !url.endsWith('/git-upload-pack')) return;
      host.beforeAnswer = async (later: string) => later.endsWith('/git-receive-pack') && pushed.push(later);
      await mailroll.api.post(`/blogs/main/targets/${target.id}/pause`);
      await mailroll.api.patch('/blogs/main', { visibility: 'readers', title: 'For the family' });
    };
    await mailroll.api.patch('/blogs/main', { description: 'Photographs' });
    await synced();
    expect(pushed).toHaveLength(1);
    expect(files()).toEqual(['.mailroll-site.json', '.nojekyll', 'CNAME']);
    expect(history()).not.toMatch(/lisbon|family/i);
    expect((await mailroll.command(['sites'])).stdout).toContain('The site is taken down, because the blog is private');

    const refused = [
      await mailroll.api.call('PATCH', `/blogs/main/targets/${target.id}`, { allowPrivate: true }),
      await mailroll.api.call('POST', '/blogs/main/targets', {
        kind: 'site',
        settings: { url: host.url, siteUrl, branch: 'b' },
      }),
    ];
    for (const { body } of refused)
      expect(body).toMatchObject({ status: 409, detail: expect.stringContaining('private') });
  });

  it('parks when its token is revoked, and comes back under `up --once` with a new one', async () => {
    host.token = 'a-new-token';
    await mailroll.api.patch('/blogs/main', { visibility: 'unlisted' });
    await mailroll.api.post(`/blogs/main/targets/${target.id}/resume`);
    await synced();
    const parked = await mailroll.api.items('/parked');
    expect(parked).toMatchObject([{ job: 'site', blog: 'main' }]);
    const shown = JSON.stringify([
      parked,
      await mailroll.api.items('/blogs/main/targets'),
      await query('TABLE targets'),
    ]);

    await mailroll.stop();
    const changed = await mailroll.command(['sites', 'set', '--ask-keys', '--json'], { input: 'a-new-token\r\n' });
    expect(JSON.parse(changed.stdout)).toMatchObject({ syncPending: true });
    expect(await mailroll.command(['up', '--once'])).toMatchObject({ code: 0 });
    expect(read('posts/lisbon/index.html')).toContain('content="noindex"');
    expect(files()).not.toContain('sitemap.xml');
    for (const secret of [TOKEN, btoa(`git:${TOKEN}`)]) expect(shown + mailroll.output()).not.toContain(secret);
  });

  it('is stopped as the manual says, and does not claim to have left files behind', async () => {
    await mailroll.command(['sites', 'set', '--offline']);
    await mailroll.command(['up', '--once']);
    expect(files()).toEqual(['.mailroll-site.json', '.nojekyll', 'CNAME']);
    expect((await mailroll.command(['sites', 'remove'])).stdout).toContain('files are gone');
  });
});
