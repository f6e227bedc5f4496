// Lighthouse's mobile scores and axe's findings. docs/performance.md explains the method.
import { execFile } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { loadavg } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs, promisify } from 'node:util';
import { DESKTOP, openBrowser, PHONE } from '#test/browser';
import { picture } from '#test/pictures';
import { programPath } from '#test/programs';
import { withBlogs } from './blog/system.mjs';
import { samples } from './photos/samples.mjs';
import { median } from './support/cpu.mjs';
import { printTable } from './support/table.mjs';

const USAGE = `Usage: LIGHTHOUSE_DIR=DIR npm run bench -- lighthouse [FOLDER] [--rounds N]

Lighthouse is large, so install it outside the project: npm install --prefix DIR lighthouse@12.8.2
FOLDER holds a few JPEGs from phones. Without it, photos are drawn.`;
const CATEGORIES = ['performance', 'accessibility', 'best-practices', 'seo'];
const FLAGS = '--headless --no-sandbox --disable-gpu --disable-background-networking --no-proxy-server';

const options = { rounds: { type: 'string', default: '3' } };
const { values, positionals } = parseArgs({ allowPositionals: true, strict: false, options });
const modules = resolve(process.env.INIT_CWD ?? '.', process.env.LIGHTHOUSE_DIR ?? '.', 'node_modules');
if (values.help || !existsSync(join(modules, 'lighthouse'))) {
  console.log(USAGE);
  process.exit(0);
}

await withBlogs(['chromium'], async (install) => {
  const found = (await samples(positionals[0])).jpeg.map((path) => readFileSync(path));
  const photos = found.slice(0, 10);
  while (photos.length < 10) photos.push(await picture({ width: 1500, height: 2000 }));
  const blog = await install();
  const older = found.map((photo, index) => ({
    subject: `Day ${index + 1}`,
    photos: [photo],
    date: new Date(2020, 0, 9 - index),
  }));
  await blog.publish([
    { subject: 'Ten photos #travel', text: 'A day out: https://example.org/', photos },
    { subject: 'Words', text: 'No photo today.', date: new Date(2019, 0) },
    ...older,
  ]);
  await blog.serve();

  const table = [['Lighthouse, mobile', ...CATEGORIES, 'LCP in ms', 'Blocked in ms', 'Layout shift']];
  for (const [name, path] of Object.entries({ 'Home page': '', 'Ten photos': 'posts/ten-photos/' })) {
    const reports = [];
    while (reports.length < Number(values.rounds)) reports.push(await lighthouse(blog.url + path));
    const scores = CATEGORIES.map((id) =>
      median(reports.map(({ categories }) => Math.round(categories[id].score * 100))),
    );
    const timings = ['largest-contentful-paint', 'total-blocking-time', 'cumulative-layout-shift'].map((id) =>
      Number(median(reports.map(({ audits }) => audits[id].numericValue)).toPrecision(3)),
    );
    table.push([name, ...scores, ...timings]);
  }
  printTable(table);
  console.log(`Load average: ${loadavg()[0].toFixed(1)}. Performance goes by the clock, so it needs an idle machine.`);
  await axe(blog);
  console.log('Targets: performance 95 or more, the rest 100, and no finding.');
});

async function lighthouse(url) {
  const args = [url, '--quiet', '--output=json', '--no-enable-error-reporting', `--chrome-flags=${FLAGS}`];
  const env = { ...process.env, CHROME_PATH: programPath('chromium') };
  const program = join(modules, 'lighthouse', 'cli', 'index.js');
  return JSON.parse((await promisify(execFile)(process.execPath, [program, ...args], { env, maxBuffer: 1e8 })).stdout);
}

async function axe(blog) {
  const source = readFileSync(join(modules, 'axe-core', 'axe.min.js'), 'utf8');
  const browser = await openBrowser();
  const pages = [
    await browser.newPage({ ...PHONE, colorScheme: 'dark' }),
    await browser.newPage({ ...DESKTOP, colorScheme: 'light' }),
  ];
  const findings = [];
  let looks = 0;
  async function look(path, prepare) {
    for (const page of pages) {
      await page.goto(blog.url + path);
      await prepare?.(page);
      const { violations } = await page.evaluate(`${source}; axe.run()`);
      findings.push(...violations.map(({ id, nodes }) => `/${path}: ${id} at ${nodes[0].target}`));
      looks++;
    }
  }
  for (const path of [
    '',
    'posts/ten-photos/',
    'tags/',
    'tags/travel/',
    'archive/',
    'search/?q=day',
    'widget/',
    'none/',
  ]) {
    await look(path);
  }
  await look('posts/ten-photos/', (page) => page.locator('a.photo').first().click());
  await blog.rows(`UPDATE blogs SET visibility = 'password'`);
  await look('');
  await browser.close();
  console.log([`axe: ${findings.length} findings in ${looks} views.`, ...findings].join('\n'));
}
