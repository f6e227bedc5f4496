import { createHash, randomBytes } from 'node:crypto';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, expect, it } from 'vitest';
import { UnreadableMailError } from '#libs/mime';
import { DiskStorage, StorageOutageError } from '#libs/storage';
import { memoryStore } from '#test/drafts';
import { tempFolder } from '#test/folders';
import { MailTooComplexError, ParserPool } from './index.js';

const task = { url: new URL('../../../test/support/misbehaving-task.mjs', import.meta.url).href } as never;
const folder = tempFolder('parser-pool');
const raw = randomBytes(5 * 2 ** 20);
const mail = { path: join(folder, 'mail'), limits: { heapMegabytes: 64, memoryMegabytes: 300, cpuSeconds: 30 } };
writeFileSync(mail.path, raw);

const pool = new ParserPool();
afterAll(() => pool.onApplicationShutdown());

const run = (action, limits = {}, keep = memoryStore().keep) =>
  pool.run(task, { ...mail, limits: { ...mail.limits, ...limits } }, { action, folder }, keep);
const failureOf = (running) =>
  running.then(
    () => expect.unreachable(),
    (error) => error,
  );
const hashOf = (bytes) => createHash('sha256').update(bytes).digest('hex');

function isAlive(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

it('stores what a task keeps, byte for byte', async () => {
  const { blobs, keep } = memoryStore();
  const stored = await run('keep', {}, keep);
  expect(stored.map(({ key }) => hashOf(blobs.get(key)))).toEqual([raw, 'small', ''].map(hashOf));
});

it.each([
  ['exhaustHeap', {}, /heap|SIGABRT/],
  ['exhaustBuffers', {}, /300 MB of memory/],
  ['loop', { cpuSeconds: 0.3 }, /0.3 s of CPU time/],
  ['overflowStack', {}, /call stack/],
  ['throwError', {}, /TypeError/],
  ['throwLater', {}, /from a callback/],
  ['neverEnd', {}, /can never happen/],
])('refuses the mail, and reads the next one, when a task does %s', async (action, limits, detail) => {
  const error = await failureOf(run(action, limits));
  expect(error).toBeInstanceOf(MailTooComplexError);
  expect(error.detail).toMatch(detail);
  expect(await run('pid')).not.toBe(process.pid);
});

it("passes on a task's own refusal, and keeps its process", async () => {
  const pid = await run('pid');
  const error = await failureOf(run('refuse'));
  expect(error).toBeInstanceOf(UnreadableMailError);
  expect([error.kind, error.reason, await run('pid')]).toEqual(['empty', { code: 'mailRefusal.empty' }, pid]);
  expect(error.message).toContain('nothing to post');
});

it('does not hold one crash against a mail', async () => {
  expect(await run('crashOnce')).toBe('read');
  expect(existsSync(join(folder, 'crashed'))).toBe(true);
});

it('does not count the time for which a process waits or is paused', async () => {
  const pid = await run('pid');
  const { keep } = memoryStore();
  const pausingKeep = async (source) => {
    process.kill(pid, 'SIGSTOP');
    await sleep(500);
    process.kill(pid, 'SIGCONT');
    return keep(source);
  };
  expect(await run('keep', { cpuSeconds: 1 }, pausingKeep)).toHaveLength(3);
});

it.each(['keep', 'ignoreStorageError'])('reports an outage of storage as such, when a task does %s', async (action) => {
  const outage = new StorageOutageError('The disk is full');
  const failMidway = async (source) => {
    for await (const _ of source) throw outage;
  };
  for (const keep of [() => Promise.reject(outage), failMidway])
    await expect(run(action, {}, keep)).rejects.toBe(outage);
});

it.each([
  ['its process is killed from outside', () => run('getKilled')],
  ['its file cannot be read', () => pool.run(task, { ...mail, path: folder }, { action: 'ignoreReadError' })],
  ['the program is incomplete', () => pool.run({ url: 'file:///missing.js' } as never, mail, {})],
])('does not refuse a mail because %s', async (_, start) => {
  expect(await failureOf(start())).not.toBeInstanceOf(UnreadableMailError);
});

it('leaves no part of a file that a task broke off', async () => {
  const storage = new DiskStorage(join(folder, 'blobs'));
  let put;
  await failureOf(run('breakOffFile', {}, (source) => (put = storage.put(source))));
  await expect(put).rejects.toThrow();
  expect((await storage.list()[Symbol.asyncIterator]().next()).done).toBe(true);
});

it("gives a process none of the parent's settings, and ends it when it is idle", async () => {
  process.env.MAILROLL_TEST_PASSWORD = 'secret';
  const impatient = new ParserPool(0.05);
  const { pid, variables } = await impatient.run(task, mail, { action: 'describe' });
  delete process.env.MAILROLL_TEST_PASSWORD;
  expect(variables.filter((name) => name.startsWith('MAILROLL'))).toEqual([]);
  await expect.poll(() => isAlive(pid)).toBe(false);
});
