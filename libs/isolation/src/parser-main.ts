// The program that each parser process runs.
import { createReadStream } from 'node:fs';
import type { Readable } from 'node:stream';
import { inspect } from 'node:util';
import { setFlagsFromString } from 'node:v8';
import { UnreadableMailError } from '#libs/mime';
import { prepareChildProcess } from '#libs/processes';
import type { BlobSource, StoredBlob } from '#libs/storage';
import type { ChunkAnswer, TaskOutcome, RunMessage, ToChild, ToParent } from './messages.js';
import type { ParserTask } from './task.js';

const CHUNK_BYTES = 512 * 1024;

// Buffers count against the heap's growth, by default so tight that each mail costs several full collections.
setFlagsFromString('--heap-growing-percent=200');

const { watch } = prepareChildProcess();
const awaitingAnswer = new Map<number, (answer: ChunkAnswer) => void>();
let fileCount = 0;
let running = false;

process.on('message', (message: ToChild) => {
  if (message.type === 'run') void attempt(message).then(finish);
  else awaitingAnswer.get(message.file)?.(message);
});
process.on('beforeExit', () => {
  if (running) finish({ type: 'bug', detail: 'The task waits for something that can never happen.' });
});

async function attempt({ url, path, input, limits }: RunMessage): Promise<TaskOutcome> {
  let task: ParserTask<unknown, unknown>;
  try {
    task = (await import(url)).default;
  } catch (error) {
    return { type: 'system-error', detail: inspect(error) };
  }
  await new Promise((resolve) => send({ type: 'started' }, resolve));
  watch(limits);
  setRunning(true);

  // Noted here, because a parser may wrap the error or take it for the mail's end.
  let readError: Error | undefined;
  const streams: Readable[] = [];
  const openMail = (): Readable => {
    const stream = createReadStream(path, { highWaterMark: 2 * CHUNK_BYTES });
    streams.push(stream);
    return stream.on('error', (error) => {
      if ('syscall' in error) readError = error;
    });
  };
  const outcome = await task
    .run(input, { openMail, keep })
    .then((output): TaskOutcome => ({ type: 'done', output }), outcomeOf);
  for (const stream of streams) stream.destroy();
  return readError ? { type: 'system-error', detail: readError.message } : outcome;
}

function outcomeOf(error: unknown): TaskOutcome {
  if (error instanceof UnreadableMailError) return { type: 'unreadable', kind: error.kind, reason: error.reason };
  const { syscall, code } = Object(error) as NodeJS.ErrnoException;
  return {
    type: syscall || code?.toString().endsWith('MODULE_NOT_FOUND') ? 'system-error' : 'bug',
    detail: inspect(error),
  };
}

function finish(outcome: TaskOutcome): void {
  setRunning(false);
  send({ ...outcome, rss: process.memoryUsage.rss() });
  watch(null);
}

/** While a task needs nothing of the parent, the channel keeps nothing alive. So `beforeExit` reveals a stuck task. */
function setRunning(isRunning: boolean): void {
  running = isRunning;
  if (running && awaitingAnswer.size === 0) process.channel?.unref();
  else process.channel?.ref();
}

async function keep(source: BlobSource): Promise<StoredBlob> {
  const file = ++fileCount;
  let batch: Uint8Array[] = [];
  let batchBytes = 0;
  for await (const chunk of source instanceof Uint8Array ? [source] : source) {
    if (batchBytes >= CHUNK_BYTES) {
      await sendChunk(file, batch, false);
      [batch, batchBytes] = [[], 0];
    }
    batch.push(chunk);
    batchBytes += chunk.length;
  }
  return (await sendChunk(file, batch, true)) as StoredBlob;
}

async function sendChunk(file: number, batch: Uint8Array[], last: boolean): Promise<StoredBlob | undefined> {
  const { failed, stored } = await new Promise<ChunkAnswer>((resolve) => {
    awaitingAnswer.set(file, resolve);
    setRunning(running);
    send({ type: 'chunk', file, bytes: batch.length === 1 && batch[0] ? batch[0] : Buffer.concat(batch), last });
  });
  awaitingAnswer.delete(file);
  setRunning(running);
  if (failed) throw new Error('The parent process could not store a file.');
  return stored;
}

function send(message: ToParent, sent: (error: Error | null) => void = () => {}): void {
  process.send?.(message, sent);
}
