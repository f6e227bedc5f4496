import { setTimeout as sleep } from 'node:timers/promises';

export const pause = (seconds: number) => sleep(seconds * 1000);

/** Whether `condition` came true in time. An error counts as not yet. */
export async function within(seconds: number, condition: () => unknown, everySeconds = 0.1): Promise<boolean> {
  const deadline = Date.now() + seconds * 1000;
  for (;;) {
    if (await (async () => condition())().catch(() => false)) return true;
    if (Date.now() > deadline) return false;
    await pause(everySeconds);
  }
}

/** A few at a time. */
export async function forEach<T>(items: T[], visit: (item: T) => Promise<unknown>): Promise<void> {
  const remaining = items.values();
  const visitor = async () => {
    for (const item of remaining) await visit(item);
  };
  await Promise.all(Array.from({ length: 8 }, visitor));
}
