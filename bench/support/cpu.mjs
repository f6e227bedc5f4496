import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';

const TICKS_A_SECOND = 100;

/** Seconds of CPU (user and system) so far, for each named group of processes with all their descendants. */
export function cpuSeconds(groups) {
  const processes = allProcesses();
  const total = (pid) =>
    processes.reduce(
      (sum, other) => sum + (other.pid === pid ? other.seconds : other.parent === pid ? total(other.pid) : 0),
      0,
    );
  return Object.fromEntries(
    Object.entries(groups).map(([name, pids]) => [name, pids.reduce((sum, pid) => sum + total(pid), 0)]),
  );
}

/** What each group spends during `work`. */
export async function cpuDuring(groups, work) {
  const before = cpuSeconds(groups);
  await work();
  return Object.fromEntries(Object.entries(cpuSeconds(groups)).map(([name, after]) => [name, after - before[name]]));
}

/** The most that a process has ever held. Linux only. */
export function peakMegabytes(pid) {
  const status = `/proc/${pid}/status`;
  // A process that has just ended has a status without it.
  const peak = existsSync(status) && /VmHWM:\s*(\d+)/.exec(readFileSync(status, 'latin1'))?.[1];
  return peak ? Number(peak) / 1024 : undefined;
}

/** What a process holds now. Linux only. */
export function megabytes(pid) {
  return Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'latin1'))[1]) / 1024;
}

/** What a process and its children hold now. One that has just ended holds nothing. Linux only. */
export function treeMegabytes(pid) {
  return [pid, ...childrenOf(pid)].reduce((sum, one) => {
    try {
      return sum + megabytes(one);
    } catch {
      return sum;
    }
  }, 0);
}

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function childrenOf(pid) {
  return allProcesses().flatMap((other) => (other.parent === pid ? other.pid : []));
}

function allProcesses() {
  return existsSync('/proc/self/stat') ? fromProc() : fromPs();
}

/** Includes children that have ended. */
function fromProc() {
  return readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .flatMap((pid) => {
      try {
        const fields = readFileSync(`/proc/${pid}/stat`, 'latin1')
          .replace(/^.*\) /s, '')
          .split(' ')
          .map(Number);
        const ticks = fields[11] + fields[12] + fields[13] + fields[14];
        return { pid: Number(pid), parent: fields[1], seconds: ticks / TICKS_A_SECOND };
      } catch {
        return [];
      }
    });
}

function fromPs() {
  const lines = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,time='], { encoding: 'utf8' }).trim().split('\n');
  return lines.map((line) => {
    const [pid, parent, time] = line.trim().split(/\s+/);
    const seconds = time.split(':').reduce((sum, part) => sum * 60 + Number(part), 0);
    return { pid: Number(pid), parent: Number(parent), seconds };
  });
}
