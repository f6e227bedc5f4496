// Makes a new database in the folder that it is given. It is a process of its own, because a process keeps much of the
// memory that this takes for as long as it runs.
import { readFile } from 'node:fs/promises';
import { MemoryFS, PGlite, type PGliteOptions } from '@electric-sql/pglite';
import { NodeFS } from '@electric-sql/pglite/nodefs';

// Node's types leave it out.
declare const WebAssembly: { compile(code: Uint8Array): Promise<object> };

const FEW_BUFFERS = ['-c', 'shared_buffers=2MB'];

/** How pglite.wasm asks for its memory: at least 2,048 pages of 64 KB, as a LEB128 number. Then the same for 512. */
const ASKS_FOR_128_MB = Buffer.from('\x06memory\x02\x01\x80\x10', 'latin1');
const ASKS_FOR_32_MB = Buffer.from('\x06memory\x02\x01\x80\x04', 'latin1');

/**
 * The folder on the disk. PGlite lets `initdb` write in place only to a `MemoryFS`. For any other it makes the files
 * in memory and carries them over as an archive, which takes 200 MB more.
 */
class WrittenInPlace extends MemoryFS {
  override async init(...given: Parameters<NodeFS['init']>): ReturnType<NodeFS['init']> {
    await super.init(...given);
    return new NodeFS(process.argv[2] as string).init(...given);
  }
}

/**
 * For `initdb`, PGlite copies all of Postgres's memory and writes the copy back, the unused part too. So Postgres starts
 * with a quarter of the usual here, which saves 190 MB. It still grows when it needs to.
 */
async function withLittleMemory(): Promise<PGliteOptions> {
  const code = await readFile(new URL('pglite.wasm', import.meta.resolve('@electric-sql/pglite')));
  ASKS_FOR_32_MB.copy(code, code.indexOf(ASKS_FOR_128_MB));
  return { pgliteWasmModule: await WebAssembly.compile(code), initialMemory: 32 * 2 ** 20 };
}

try {
  const startParams = [...PGlite.defaultStartParams, ...FEW_BUFFERS];
  const options = { ...(await withLittleMemory()), initDbStartParams: FEW_BUFFERS, startParams };
  await (await PGlite.create({ ...options, fs: new WrittenInPlace() })).close();
  process.exit(0);
} catch (error) {
  console.error((error as Error).message);
  process.exit(1);
}
