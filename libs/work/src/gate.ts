/**
 * Lets any number through together, or one alone. Neither side waits for the other for longer than `patienceMs`,
 * so one that hangs cannot stop the rest.
 */
export class Gate {
  private readonly inside = new Set<Promise<unknown>>();
  private reopened: Promise<unknown> = Promise.resolve();

  constructor(private readonly patienceMs: number) {}

  together<T>(work: () => Promise<T>): Promise<T> {
    const result = this.reopened.then(work);
    const over: Promise<unknown> = result.catch(() => {}).finally(() => this.inside.delete(over));
    this.inside.add(over);
    return result;
  }

  /** The caller sees to it that only one at a time asks. */
  alone<T>(work: () => Promise<T>): Promise<T> {
    const emptied = this.patiently(Promise.all(this.inside));
    const result = emptied.then(work);
    this.reopened = emptied.then(() => this.patiently(result));
    return result;
  }

  private patiently(awaited: Promise<unknown>): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, this.patienceMs);
      const end = (): void => (clearTimeout(timer), resolve());
      awaited.then(end, end);
    });
  }
}
