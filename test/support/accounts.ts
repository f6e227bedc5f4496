import { execFileSync } from 'node:child_process';

export interface Account {
  uid: number;
  gid: number;
}

export const isRoot = process.getuid?.() === 0;

export function account(name: string): Account {
  const id = (flag: string) => Number(execFileSync('id', [flag, name], { encoding: 'utf8' }));
  return { uid: id('-u'), gid: id('-g') };
}

/** For what refuses to run as root: `nobody` if we are root, else ourselves. */
export function unprivilegedAccount(): Account {
  return isRoot ? account('nobody') : { uid: process.getuid!(), gid: process.getgid!() };
}
