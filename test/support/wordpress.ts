import { execFile } from 'node:child_process';
import { access, mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { isRoot, unprivilegedAccount } from './accounts.js';
import { expectAnswer, startDaemon } from './daemon.js';
import { removeFolder, tempFolder } from './folders.js';
import { freePort } from './ports.js';
import { phpFpm, programPath, which } from './programs.js';
import { fpmConfig, installer, nginxConfig, wpConfig } from './wordpress-config.js';

export type WordPress = Awaited<ReturnType<typeof startWordPress>>;

const run = promisify(execFile);

/** Debian's WordPress with its default theme and no post, on nginx, PHP-FPM and a MariaDB of its own. */
export async function startWordPress({ imageEditor = 'GD' as 'GD' | 'Imagick', workers = 2 } = {}) {
  const source = programPath('wordpress');
  const folder = tempFolder('wp');
  const place = { folder, port: await freePort() };
  const account = unprivilegedAccount();
  const inside = (...names: string[]) => join(folder, ...names);

  await Promise.all(['database', 'php', 'nginx'].map((part) => mkdir(inside(part))));
  // Debian's own copy takes its settings from /etc, and links to libraries in other packages.
  await run('sh', [
    '-c',
    'cp -R "$1" "$2" && cd "$1" && find . -type l -exec sh -c "$3" "$2" {} +',
    'copy',
    source,
    inside('site'),
    UNLINK,
  ]);
  await writeFile(inside('site', 'wp-config.php'), wpConfig(place, imageEditor));
  await writeFile(inside('php', 'fpm.conf'), fpmConfig(place, workers));
  await writeFile(inside('nginx', 'nginx.conf'), nginxConfig(place));
  if (isRoot) await run('chown', ['-Rh', `${account.uid}:${account.gid}`, folder]);

  const data = ['--no-defaults', `--datadir=${inside('database', 'data')}`];
  const socket = `--socket=${inside('database', 'socket')}`;
  await run('mariadb-install-db', data, { ...account, cwd: folder });
  const daemons = [
    await startDaemon({
      command: [
        which('mariadbd')!,
        ...data,
        socket,
        '--skip-networking',
        '--skip-grant-tables',
        `--pid-file=${inside('database', 'pid')}`,
      ],
      folder: inside('database'),
      probe: () => run('mariadb', ['--no-defaults', socket, '--execute=CREATE DATABASE IF NOT EXISTS site']),
      account,
    }),
    await startDaemon({
      command: [phpFpm()!, '--fpm-config', inside('php', 'fpm.conf')],
      folder: inside('php'),
      probe: () => access(inside('php', 'socket')),
      account,
    }),
    await startDaemon({
      command: [which('nginx')!, '-p', inside('nginx'), '-c', 'nginx.conf', '-e', 'stderr'],
      folder: inside('nginx'),
      probe: () => expectAnswer(place.port, /^HTTP\/1.1 200/, 'HEAD /readme.html HTTP/1.0\r\n\r\n'),
      account,
    }),
  ];
  const { stdout } = await run('php', ['-r', installer(place)], { ...account, cwd: folder });
  const passwords: Record<'admin' | 'author' | 'subscriber', string> = JSON.parse(stdout);
  const url = `http://127.0.0.1:${place.port}`;
  const authorization = `Basic ${btoa(`admin:${passwords.admin}`)}`;

  return {
    url,
    /** The application password of each user, whose name is also their role. */
    passwords,
    /** The administrator's `Authorization` header. */
    authorization,
    /** MariaDB, PHP-FPM's master (whose children do the work) and nginx. */
    pids: await Promise.all(
      ['database', 'php', 'nginx'].map(async (part) => Number(await readFile(inside(part, 'pid'), 'utf8'))),
    ),
    /** Calls a route under `/wp/v2/` as the administrator. */
    async rest(route: string, body?: object, method = body ? 'POST' : 'GET') {
      const headers = { authorization, 'content-type': 'application/json' };
      const answer = await fetch(`${url}/wp-json/wp/v2/${route}`, {
        method,
        headers,
        ...(body && { body: JSON.stringify(body) }),
      });
      if (!answer.ok) throw new Error(`WordPress answered ${answer.status}: ${await answer.text()}`);
      return answer.json();
    },
    /** Runs PHP inside the site, and gives what it prints. */
    async php(code: string) {
      const load = `$_SERVER['HTTP_HOST'] = '127.0.0.1:${place.port}'; require '${inside('site', 'wp-load.php')}';`;
      return (await run('php', ['-r', load + code], { ...account, cwd: folder })).stdout;
    },
    async destroy() {
      await Promise.all(daemons.map((daemon) => daemon.stop()));
      await removeFolder(folder);
    },
  };
}

// Replaces each link in the copy ($0) with what it leads to, where that is installed.
const UNLINK = 'for link; do rm "$0/$link"; if [ -e "$link" ]; then cp -RL "$link" "$0/$link"; fi; done';
