import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { tempFolder } from './folders.js';

/** A new folder that holds these files. */
export function siteWith(files: Record<string, string> = {}, folder = tempFolder('site')): string {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

/** Every file but git's own, with fingerprints as `*`. */
export function filesIn(folder: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((path) => !path.startsWith('.git/') && statSync(join(folder, path)).isFile())
    .map((path) => path.replace(/-m[0-9a-f]{12}\./, '-*.'))
    .toSorted();
}

export function git(folder: string, ...args: string[]): string {
  const person = ['-c', 'user.name=Rui', '-c', 'user.email=rui@example.org', '-c', 'commit.gpgsign=false'];
  return execFileSync('git', [...person, ...args], { cwd: folder, encoding: 'utf8', stdio: 'pipe' }).trimEnd();
}

/** A bare repository with one commit, and a way to clone it. */
export function gitRemote() {
  const remote = tempFolder('remote');
  git(remote, 'init', '--bare', '--initial-branch=main');
  const clone = () => {
    const folder = tempFolder('clone');
    git(folder, 'clone', remote, '.');
    return folder;
  };
  const first = siteWith({ 'README.md': 'A site\n' }, clone());
  git(first, 'add', '.');
  git(first, 'commit', '-m', 'Start');
  git(first, 'push', 'origin', 'HEAD:main');
  return { remote, clone, subjects: () => git(remote, 'log', '--format=%s').split('\n') };
}
