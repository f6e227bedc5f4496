import { randomUUID } from 'node:crypto';
import {
  type CanActivate,
  createParamDecorator,
  type ExecutionContext,
  ForbiddenException,
  Injectable,
  UnauthorizedException,
} from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { setCaller, type Caller, callerOf } from '../access/caller.js';
import { Authenticator } from '../access/authenticator.js';
import { isSameSecret } from '../access/secrets.js';
import { returnPath } from './return-path.js';
import { formKeyOf, isSameOrigin, sessionSecretOf } from './session-cookie.js';
import { ConsoleSessionRepository } from './console-session.repository.js';

export interface ConsoleUser extends Caller {
  formKey: string;
  /** New for each page that is shown, so that a double tap can be told from a later press. */
  pageKey: string;
  /** The page that a form leads back to. */
  here: string;
}

export const CROSS_ORIGIN_FORM =
  'This form did not come from the console. Open the console again, and send it from there.';

export function consoleUserOf(request: FastifyRequest): ConsoleUser | undefined {
  const caller = callerOf(request);
  return (
    caller && {
      ...caller,
      formKey: formKeyOf(sessionSecretOf(request) ?? ''),
      pageKey: randomUUID(),
      here: returnPath(request.url),
    }
  );
}

export const ConsoleUserParam = createParamDecorator((_data: unknown, context: ExecutionContext) =>
  consoleUserOf(context.switchToHttp().getRequest()),
);

@Injectable()
export class SignedInGuard implements CanActivate {
  constructor(
    private readonly consoleSessionRepository: ConsoleSessionRepository,
    private readonly authenticator: Authenticator,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const request = context.switchToHttp().getRequest<FastifyRequest<{ Body?: { formKey?: unknown } }>>();
    const secret = sessionSecretOf(request);
    const session = secret && (await this.consoleSessionRepository.find(secret));
    const caller = session && (await this.authenticator.callerForTokenId(session.tokenId));
    if (!secret || !caller) throw new UnauthorizedException();
    setCaller(request, caller);
    if (request.method !== 'POST') return true;
    const formKey = request.body?.formKey;
    const known = typeof formKey === 'string' && isSameSecret(formKey, formKeyOf(secret));
    if (!known || !isSameOrigin(request)) throw new ForbiddenException(CROSS_ORIGIN_FORM);
    return true;
  }
}
