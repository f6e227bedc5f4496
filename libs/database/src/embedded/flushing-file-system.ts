import fs from 'node:fs';
import { NodeFS } from '@electric-sql/pglite/nodefs';

/** The part of Emscripten's file system that is patched. A folder's stream has no descriptor. */
interface HostFiles {
  stream_ops: { fsync?: (stream: { nfd?: number; node: unknown }) => number };
  realPath(node: unknown): string;
}

/** As shipped, PGlite's `fsync` does nothing, so a power cut could lose commits. This one reaches the disk. */
export class FlushingFileSystem extends NodeFS {
  override async init(...given: Parameters<NodeFS['init']>): ReturnType<NodeFS['init']> {
    const { emscriptenOpts } = await super.init(...given);
    const patch = (module: unknown): void => passFsyncOn((module as { NODEFS: HostFiles }).NODEFS);
    return { emscriptenOpts: { ...emscriptenOpts, preRun: [...(emscriptenOpts.preRun ?? []), patch] } };
  }
}

export function flushPath(path: string): void {
  const onWindows = process.platform === 'win32';
  if (onWindows && fs.statSync(path).isDirectory()) return;
  const descriptor = fs.openSync(path, onWindows ? 'r+' : 'r');
  try {
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

function passFsyncOn(files: HostFiles): void {
  files.stream_ops.fsync = ({ nfd, node }) => {
    if (nfd === undefined) flushPath(files.realPath(node));
    else fs.fsyncSync(nfd);
    return 0;
  };
}
