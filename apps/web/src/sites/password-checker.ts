import { Injectable } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { type Blog, passwordMatches } from '#libs/blogs';
import { clientCountersOf, RateLimiter } from '#libs/tokens';

export type PasswordProblem = 'wrongPassword' | 'tooManyTries';

/** Every form that takes a blog's password goes through here, so that they share one limit on guesses. */
@Injectable()
export class PasswordChecker {
  private readonly wrongPasswords = new RateLimiter(10, 600);

  /** Null if it is right. It sets `Retry-After` for a client that has to wait. */
  async problemWith(reply: FastifyReply, blog: Blog, password: unknown): Promise<PasswordProblem | null> {
    const client = clientCountersOf(reply.request);
    const waitSeconds = this.wrongPasswords.consume(client, blog.id);
    if (waitSeconds) {
      reply.header('retry-after', waitSeconds);
      return 'tooManyTries';
    }
    if (typeof password !== 'string' || !(await passwordMatches(password, blog.passwordHash))) return 'wrongPassword';
    this.wrongPasswords.refund(client, blog.id);
    return null;
  }
}
