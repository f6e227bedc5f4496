import {
  type CallHandler,
  type ExecutionContext,
  Injectable,
  type NestInterceptor,
  StreamableFile,
} from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { from, lastValueFrom, type Observable } from 'rxjs';
import { Vault } from '#libs/settings';
import { log } from '#libs/telemetry';
import { callerOf } from '../access/caller.js';
import { hashOf } from '../access/secrets.js';
import { InvalidInput } from '../http/problems.js';
import { HOLD_SECONDS, IdempotentCalls, type Turn } from './calls.repository.js';
import { digestRequest } from './digest-request.js';

const field = 'Idempotency-Key';

interface Call {
  reply: FastifyReply;
  /** Signed, since a request may hold a password. */
  fingerprint: () => Promise<string>;
}

/** A POST that comes again under the same key gets the first one's reply, and does nothing. */
@Injectable()
export class IdempotencyInterceptor implements NestInterceptor {
  constructor(
    private readonly calls: IdempotentCalls,
    private readonly vault: Vault,
  ) {}

  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    const request = context.switchToHttp().getRequest<FastifyRequest>();
    const [key, caller] = [request.headers['idempotency-key'], callerOf(request)];
    if (key === undefined || !caller || request.method !== 'POST') return next.handle();
    if (key.length < 1 || key.length > 255) throw new InvalidInput([{ field, detail: 'must be 1 to 255 characters' }]);

    const digest = digestRequest(request);
    const call: Call = {
      reply: context.switchToHttp().getResponse(),
      fingerprint: async () => this.vault.sign('idempotency', await digest()),
    };
    const hash = hashOf(`${caller.tokenId} ${String(key)}`);
    return from(this.calls.begin(hash).then((turn) => (turn ? this.run(turn, call, next) : this.repeat(hash, call))));
  }

  /** Only a success is kept, so a call that failed can be mended and sent again under its key. */
  private async run(turn: Turn, call: Call, next: CallHandler): Promise<unknown> {
    const renewal = setInterval(() => this.calls.renew(turn).catch(() => {}), (HOLD_SECONDS * 1000) / 3);
    try {
      const result: unknown = await lastValueFrom(next.handle());
      await this.keep(turn, call, result).catch((error: unknown) => log.warn({ err: error }, 'Could not keep a reply'));
      return result;
    } catch (error) {
      await this.calls.release(turn).catch(() => {});
      throw error;
    } finally {
      clearInterval(renewal);
    }
  }

  /** Sealed, since a reply may hold a new token. A download is not kept. */
  private async keep(turn: Turn, { reply, fingerprint }: Call, result: unknown): Promise<void> {
    if (result instanceof StreamableFile) return this.calls.release(turn);
    const sealedReply = this.vault.seal(JSON.stringify({ result }));
    await this.calls.finish(turn, { fingerprint: await fingerprint(), status: reply.statusCode, sealedReply });
  }

  private async repeat(hash: string, call: Call): Promise<unknown> {
    const [fingerprint, answer] = [await call.fingerprint(), await this.calls.answerTo(hash)];
    if (!answer) {
      void call.reply.header('retry-after', 1);
      throw new InvalidInput([{ field, detail: 'belongs to a call that is still under way; try again' }], 409);
    }
    if (answer.fingerprint !== fingerprint) {
      throw new InvalidInput([{ field, detail: 'was used for a different call; take a new key' }], 422);
    }
    void call.reply.status(answer.status).header('idempotent-replayed', 'true');
    return (JSON.parse(this.vault.open(answer.sealedReply)) as { result?: unknown }).result;
  }
}
