/** Lets any number through together, or one alone, in the order they came. */
export class Gate {
  private readonly inside = new Set<Promise<unknown>>();
  private lastAlone: Promise<unknown> = Promise.resolve();

  together<T>(work: () => Promise<T>): Promise<T> {
    const result = this.lastAlone.then(work);
    const over: Promise<unknown> = result.catch(() => {}).finally(() => this.inside.delete(over));
    this.inside.add(over);
    return result;
  }

  alone<T>(work: () => Promise<T>): Promise<T> {
    const result = Promise.all([this.lastAlone, ...this.inside]).then(work);
    this.lastAlone = result.catch(() => {});
    return result;
  }
}
