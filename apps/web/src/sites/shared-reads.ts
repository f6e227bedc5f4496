interface Flight<Value> {
  answer: Promise<Value>;
  next?: Promise<Value>;
}

/**
 * Lets callers share reads of one key, yet gives none an answer that was read before it asked: whoever comes
 * while a read is under way waits for the next one.
 */
export class SharedReads<Value> {
  private readonly flights = new Map<string, Flight<Value>>();

  read(key: string, read: () => Promise<Value>): Promise<Value> {
    const flight = this.flights.get(key);
    if (!flight) return this.start(key, read);
    const startNext = (): Promise<Value> => this.start(key, read);
    return (flight.next ??= flight.answer.then(startNext, startNext));
  }

  private start(key: string, read: () => Promise<Value>): Promise<Value> {
    const flight: Flight<Value> = {
      answer: read().finally(() => {
        if (!flight.next) this.flights.delete(key);
      }),
    };
    this.flights.set(key, flight);
    return flight.answer;
  }
}
