import { execFile, spawn } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { readFile } from 'node:fs/promises';
import type { Readable, Writable } from 'node:stream';
import { promisify } from 'node:util';
import { message } from '#libs/i18n';
import { memoryLimitError, type MediaLimits } from '../limits.js';
import { damagedVideoError, UnusablePhotoError } from '../unusable-photo-error.js';

/** No playlist or other container that can name further files, and no protocol but a local file. */
export function inputArguments(path: string): string[] {
  return [
    '-protocol_whitelist',
    'file',
    '-format_whitelist',
    'mov,matroska,mp3,ogg,amr,wav,aac,flac',
    '-i',
    `file:${path}`,
  ];
}

export interface FfmpegOutput {
  stdout: Buffer;
  /** One for each of the inputs that it was given. */
  outputs: Buffer[];
  /** The last of its standard error. */
  errors: string;
}

const SYSTEM_FAULT =
  /Unknown encoder|Unrecognized option|No such filter|error while loading shared|No space left on device|Disk quota exceeded|Read-only file system|Input\/output error/;

/** Says what a running ffmpeg holds, ten times a second. */
export const ffmpegMemory = new EventEmitter<{ megabytes: [number] }>();

/** What ffmpeg's arguments call the pipes of one of `runFfmpeg`'s inputs, and of its output. */
export function ffmpegPipes(index: number): { input: string; output: string } {
  return { input: `pipe:${inputDescriptor(index)}`, output: `pipe:${inputDescriptor(index) + 1}` };
}

function inputDescriptor(index: number): number {
  return 3 + 2 * index;
}

/** Runs in the decoder's process group, so it ends when that does. */
export function runFfmpeg(
  program: 'ffmpeg' | 'ffprobe',
  args: string[],
  limits: MediaLimits,
  inputs: Buffer[] = [],
): Promise<FfmpegOutput> {
  return new Promise((resolve, reject) => {
    const stdio = Array.from({ length: inputDescriptor(inputs.length) }, () => 'pipe' as const);
    const child = spawn(program, ['-v', 'error', ...args], { stdio, windowsHide: true });
    child.stdin.end();
    const stdout = collect(child.stdout);
    const outputs = inputs.map((input, index) => {
      const [into, from] = child.stdio.slice(inputDescriptor(index)) as [Writable, Readable];
      // If it ends before it has read everything, its exit code says why.
      into.on('error', () => {}).end(input);
      return collect(from);
    });
    let errors = '';
    child.stderr.on('data', (chunk: Buffer) => (errors = (errors + chunk.toString()).slice(-2000)));
    const watch = setInterval(async () => {
      const megabytes = await residentMegabytes(child.pid);
      ffmpegMemory.emit('megabytes', megabytes);
      if (megabytes <= limits.memoryMegabytes) return;
      reject(memoryLimitError(limits.memoryMegabytes));
      child.kill('SIGKILL');
    }, 100);
    child.on('error', (error: NodeJS.ErrnoException) => reject(error.code === 'ENOENT' ? notInstalledError() : error));
    child.on('close', (code, signal) => {
      clearInterval(watch);
      const failure = new Error(`${program} ended with ${signal ?? code}: ${errors.trim()}`);
      // 255 is ffmpeg's answer to a service manager that stops every process of the unit at once.
      const stopped = code === 255 || signal === 'SIGTERM' || signal === 'SIGINT' || signal === 'SIGKILL';
      if (code === 0)
        resolve({ stdout: Buffer.concat(stdout), outputs: outputs.map((chunks) => Buffer.concat(chunks)), errors });
      else reject(stopped || SYSTEM_FAULT.test(errors) ? failure : damagedVideoError(failure));
    });
  });
}

function collect(stream: Readable): Buffer[] {
  const chunks: Buffer[] = [];
  stream.on('data', (chunk: Buffer) => chunks.push(chunk));
  return chunks;
}

const listings = new Map<string, Buffer>();

/** Whether this ffmpeg names a feature in one of its listings, such as `-filters`. */
export async function ffmpegSupports(listing: string, feature: string, limits: MediaLimits): Promise<boolean> {
  const text = listings.get(listing) ?? (await runFfmpeg('ffmpeg', listing.split(' '), limits)).stdout;
  listings.set(listing, text);
  return text.includes(feature);
}

export async function hasFfmpeg(): Promise<boolean> {
  const runs = ['ffmpeg', 'ffprobe'].map((program) =>
    promisify(execFile)(program, ['-version'], { timeout: 30_000, windowsHide: true }),
  );
  return (await Promise.allSettled(runs)).every(({ status }) => status === 'fulfilled');
}

function notInstalledError(): UnusablePhotoError {
  return new UnusablePhotoError(message('photoRefusal.noFfmpeg'));
}

/** Zero where there is no /proc. */
async function residentMegabytes(pid: number | undefined): Promise<number> {
  const status = await readFile(`/proc/${pid}/status`, 'latin1').catch(() => '');
  return Number(/VmRSS:\s*(\d+)/.exec(status)?.[1] ?? 0) / 1024;
}
