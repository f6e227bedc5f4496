/** Calls one waiter away from its rest. */
export class Bell {
  /** Stays so until it is cleared, so that a ring between two waits is not missed. */
  rung = false;
  private wake: (() => void) | undefined;

  ring(): void {
    this.rung = true;
    this.stir();
  }

  /** Ends the present wait, if there is one, and leaves no trace. */
  stir(): void {
    this.wake?.();
  }

  /** Waits for the bell, for `other`, or for this long. */
  async wait(ms: number, other?: Promise<unknown>): Promise<void> {
    if (this.rung || ms <= 0) return;
    let timer: NodeJS.Timeout | undefined;
    await new Promise<unknown>((resolve) => {
      this.wake = () => resolve(null);
      timer = setTimeout(resolve, ms);
      void other?.then(resolve);
    });
    clearTimeout(timer);
  }
}
