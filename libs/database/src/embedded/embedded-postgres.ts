import { once } from 'node:events';
import { Duplex } from 'node:stream';
import { setFlagsFromString } from 'node:v8';
import { Worker } from 'node:worker_threads';
import type { PoolConfig } from 'pg';
import { builtUrl } from '#libs/processes';
import { log } from '#libs/telemetry';
import { DatabaseUnavailableError } from '../errors.js';

const TERMINATE = 'X'.charCodeAt(0);
const VACUUM_EVERY_MS = 5 * 60_000;
const VACUUM_AFTER_EXCHANGES = 20_000;

/** PGlite in a worker thread, which the ordinary `pg` driver reaches through memory in place of a socket. */
export class EmbeddedPostgres {
  /** One for each message sent: the engine answers in order. */
  private readonly awaitingAnswer: ((answer: Uint8Array) => void)[] = [];
  private readonly connections = new Set<Duplex>();
  private failure?: DatabaseUnavailableError;
  private exchangesSinceVacuum = 0;
  private vacuum?: () => void;
  private timer?: NodeJS.Timeout;

  readonly pool: PoolConfig = {
    stream: () => this.connection(),
    user: 'postgres',
    database: 'postgres',
    ssl: false,
    max: 1,
    idleTimeoutMillis: 0,
    connectionTimeoutMillis: 120_000,
  };

  /** Resolves if the engine dies. From then on every statement fails with the same error. */
  readonly crashed: Promise<Error>;

  private constructor(private readonly engine: Worker) {
    this.crashed = new Promise((resolve) => {
      const crash = (cause: Error): void => resolve(this.fail(cause));
      engine.on('error', crash).on('message', (answer: Uint8Array | Error) => {
        if (answer instanceof Uint8Array) this.awaitingAnswer.shift()?.(answer);
        else crash(answer);
      });
    });
  }

  static async start(folder: string): Promise<EmbeddedPostgres> {
    // Optimising all of Postgres ahead of use costs seconds and 40 MB, and queries gain little.
    setFlagsFromString('--liftoff-only');
    const engine = new Worker(new URL('engine-thread.js', builtUrl(import.meta.url)), {
      workerData: folder,
      execArgv: [],
      // Its garbage is short-lived, and V8 would set aside 32 MB for it.
      resourceLimits: { maxYoungGenerationSizeMb: 3 },
    });
    const [first] = await once(engine, 'message');
    if (first !== 'ready') throw first;
    return new EmbeddedPostgres(engine);
  }

  /** PGlite has no background processes, so dead rows and its log would grow for ever. */
  scheduleVacuum(run: (sql: string) => Promise<unknown>): void {
    this.vacuum = () => {
      this.exchangesSinceVacuum = 0;
      run('VACUUM ANALYZE')
        .then(() => run('CHECKPOINT'))
        .catch((error: unknown) => log.warn({ err: error }, 'Could not vacuum the embedded database'));
    };
    this.timer = setInterval(this.vacuum, VACUUM_EVERY_MS).unref();
  }

  async stop(): Promise<void> {
    clearInterval(this.timer);
    await Promise.race([new Promise((resolve) => this.exchange(null, resolve)), this.crashed]);
    await this.engine.terminate();
  }

  private fail(cause: Error): Error {
    this.failure ??= new DatabaseUnavailableError(cause.message, { cause });
    log.error(this.failure.message);
    for (const connection of this.connections) connection.destroy(this.failure);
    return this.failure;
  }

  /** Null asks the engine to shut down. */
  private exchange(message: Uint8Array | null, answered: (answer: Uint8Array) => void): void {
    this.awaitingAnswer.push(answered);
    this.engine.postMessage(message);
  }

  private connection(): Duplex {
    const stream: Duplex = new Duplex({
      read: () => {},
      final: () => stream.destroy(),
      writev: (writes, done) => {
        const message = Buffer.concat(writes.map(({ chunk }) => chunk as Buffer));
        // The one backend outlives its clients.
        if (message[0] === TERMINATE) return done();
        this.exchange(new Uint8Array(message), (answer) => {
          if (answer.length > 0 && !stream.destroyed) stream.push(answer);
          done();
          if (++this.exchangesSinceVacuum === VACUUM_AFTER_EXCHANGES) this.vacuum?.();
        });
      },
    });
    this.connections.add(stream.once('close', () => this.connections.delete(stream)));
    const ignore = (): void => {};
    const connect = (): void =>
      process.nextTick(() => (this.failure ? stream.destroy(this.failure) : stream.emit('connect')));
    return Object.assign(stream, { connect, setNoDelay: ignore, ref: ignore, unref: ignore });
  }
}
