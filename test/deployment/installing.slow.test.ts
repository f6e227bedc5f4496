import { execFile } from 'node:child_process';
import { chownSync, cpSync, existsSync, mkdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { expect, it, onTestFinished, vi } from 'vitest';
import { unprivilegedAccount } from '#test/accounts';
import { startDaemon } from '#test/daemon';
import { tempFolder } from '#test/folders';
import { feedOf, press } from '#test/main-job';
import { needs } from '#test/needs';
import { freePort } from '#test/ports';
import { imageEnvironment, imageSetting, stagesOfDockerfile } from './dockerfile.js';

// Without what `npm run` adds, such as this checkout's own programs.
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(npm_|NODE_ENV)/.test(name)));
env.PATH = env
  .PATH!.split(':')
  .filter((folder) => !folder.includes('node_modules'))
  .join(':');
const sh = (command: string, cwd: string) => promisify(execFile)('sh', ['-ec', command], { cwd, env });

/** What is committed, and nothing else. */
async function freshClone(): Promise<string> {
  const folder = tempFolder('clone');
  await sh(`git clone --quiet '${resolve('.')}' .`, folder);
  return folder;
}

/** Starts `command` with no settings but free ports, and publishes its sample post. */
async function publishesItsSample(command: string[], folder: string, { settings = {}, account = undefined } = {}) {
  const data = tempFolder('data');
  if (account) chownSync(data, account.uid, account.gid);
  const port = await freePort();
  const given = {
    ...settings,
    PATH: env.PATH,
    MAILROLL_HOST: '127.0.0.1',
    MAILROLL_DATA_DIR: data,
    MAILROLL_WEB_PORT: port,
  };
  const variables = Object.entries({ ...given, MAILROLL_ADMIN_PORT: 0, MAILROLL_OPS_PORT: 0, MAILROLL_INBOX_PORT: 0 });
  const up = await startDaemon({
    command: ['env', `--chdir=${folder}`, ...variables.map((pair) => pair.join('=')), ...command],
    folder: tempFolder('log'),
    account,
    probe: async () => {},
  });
  onTestFinished(up.destroy);
  const link = await vi.waitFor(
    () => (expect(up.log()).toContain('/review/'), /http\S+\/review\/[\w-]+/.exec(up.log())![0]),
    400_000,
  );
  await press(link, 'publish');
  await expect.poll(() => feedOf(`http://127.0.0.1:${port}`)).toMatchObject([{ photos: { length: 3 } }]);
  return up.log();
}

vi.setConfig({ testTimeout: 600_000 });

needs('git')('Mailroll does the main job', () => {
  it('by `npm start` in a fresh clone, which sets up only once, and from its `npm pack`', async () => {
    const clone = await freshClone();
    expect(await publishesItsSample(['npm', 'start'], clone)).toContain('node bin/mailroll.js send');
    expect((await sh('npm run --silent prestart', clone)).stderr).toBe('');

    const project = tempFolder('project');
    await sh(`npm pack --pack-destination '${project}'`, clone);
    await sh('npm init --yes && npm install ./mailroll-*.tgz', project);
    await publishesItsSample(['node_modules/.bin/mailroll', 'up'], project);
  });

  it('installed from a git URL', async () => {
    const project = tempFolder('project');
    await sh(`npm init --yes && npm install 'git+file://${await freshClone()}'`, project);
    await publishesItsSample(['node_modules/.bin/mailroll', 'up'], project);
  });
});

needs('git', 'tini')('the steps of the Dockerfile', () => {
  it('make a folder in which an ordinary user, who cannot write to it, runs Mailroll', async () => {
    const [context, build, image] = [await freshClone(), tempFolder('build'), tempFolder('image')];
    const sent = readFileSync('.dockerignore', 'utf8').match(/(?<=^!).*/gm)!;
    for (const [index, stage] of stagesOfDockerfile().entries()) {
      const folder = [build, image][index]!;
      for (const { word, rest } of stage) {
        // Installing Debian's packages would change this machine, so the last stage's RUN is left out.
        if (word === 'RUN' && folder === build) await sh(rest, folder);
        if (word !== 'COPY') continue;
        const sources = rest.replace('--from=build ', '').split(' ');
        const target = sources.pop()!;
        for (const source of sources) {
          const fromBuild = source.startsWith('/app/');
          if (!fromBuild)
            expect(
              sent.some((path) => `${source}/`.startsWith(`${path}/`)),
              source,
            ).toBe(true);
          const path = fromBuild ? source.replace('/app', build) : join(context, source);
          const to = join(folder, target, statSync(path).isDirectory() ? '' : basename(path));
          cpSync(path, to, { recursive: true, verbatimSymlinks: true });
        }
      }
    }
    expect(existsSync(`${image}/node_modules/typescript`)).toBe(false);

    mkdirSync(`${image}/on-path`);
    symlinkSync(`${image}/bin/mailroll.js`, `${image}/on-path/mailroll`);
    env.PATH = `${image}/on-path:${env.PATH}`;
    const command = [...JSON.parse(imageSetting('ENTRYPOINT')), ...JSON.parse(imageSetting('CMD'))];
    await publishesItsSample(command, image, { settings: imageEnvironment(), account: unprivilegedAccount() });
  });
});
