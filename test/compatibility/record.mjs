// Records what this version stores and offers, in a folder of its name, for compatibility.test.ts.
// Run it once for a release: node --import ./bench/support/typescript.mjs test/compatibility/record.mjs
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { SETTINGS } from '#libs/settings';
import { tempFolder } from '#test/folders';
import setUp from '#test/global-setup';
import { mail } from '#test/mail';
import { launch, mailroll } from '#test/mailroll';
import { picture } from '#test/pictures';
import { freePort } from '#test/ports';

const folder = `${import.meta.dirname}/${JSON.parse(readFileSync('package.json', 'utf8')).version}`;
mkdirSync(folder);
const tearDown = setUp();
const cwd = tempFolder('release');
const settings = {
  MAILROLL_SENDERS: 'ana@example.org',
  MAILROLL_SECRET: 'the secret of the recorded release, long enough',
};
const [webPort, adminPort] = [await freePort(), await freePort()];
const ports = {
  MAILROLL_WEB_PORT: webPort,
  MAILROLL_ADMIN_PORT: adminPort,
  MAILROLL_OPS_PORT: 0,
  MAILROLL_INBOX_PORT: 'off',
};
const env = { ...settings, ...ports, MAILROLL_DATA_DIR: cwd };
const up = launch(['up'], { env, cwd });

async function until(look) {
  for (let tries = 0; tries < 600; tries++, await sleep(200)) if (await look()) return;
  throw new Error(up.output());
}

const run = async (args, input) => (await mailroll(args, { env, cwd, input })).stdout;
const links = () => up.output().match(/\/review\/[\w-]+/g) ?? [];
const feed = async () => (await (await fetch(`http://127.0.0.1:${webPort}/feed.json`)).json()).items;

try {
  await until(() => up.output().includes('is running'));
  for (const [index, subject] of ['Published #hills', 'Pending'].entries()) {
    const raw = await mail({ subject, text: 'A few words.', photos: [await picture({ width: 96, height: 64 })] });
    writeFileSync(`${folder}/${index + 1}.eml`, raw);
    await run(['deliver'], raw);
    await until(() => links().length > index);
  }
  await run(['posts', 'publish', JSON.parse(await run(['posts', '--json'])).at(-1).id]);
  await until(async () => (await feed()).length > 0);
  await run(['backup', `${folder}/backup.tar`]);

  const [{ url, image }] = await feed();
  const paths = { post: new URL(url).pathname, photo: new URL(image).pathname, pendingLink: links()[1] };
  const names = Object.values(SETTINGS).map(({ name }) => name);
  writeFileSync(`${folder}/facts.json`, JSON.stringify({ settings, paths, settingNames: names }, null, 2));
  writeFileSync(`${folder}/openapi.json`, await (await fetch(`http://127.0.0.1:${adminPort}/api/openapi.json`)).text());
} finally {
  await up.stop();
  await tearDown();
}
