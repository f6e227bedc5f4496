import {
  type CanActivate,
  createParamDecorator,
  type ExecutionContext,
  ForbiddenException,
  Injectable,
  UnauthorizedException,
} from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { admit, type Caller, callerOf } from '../access/caller.js';
import { Callers } from '../access/callers.js';
import { isSameSecret } from '../access/secrets.js';
import { formKeyOf, isFromOwnPage, secretIn } from './browser.js';
import { Sessions } from './sessions.repository.js';

export interface Visit extends Caller {
  formKey: string;
}

export const FOREIGN_FORM = 'This form did not come from the console. Open the console again, and send it from there.';

export function visitOf(request: FastifyRequest): Visit | undefined {
  const caller = callerOf(request);
  return caller && { ...caller, formKey: formKeyOf(secretIn(request) ?? '') };
}

export const VisitParam = createParamDecorator((_data: unknown, context: ExecutionContext) =>
  visitOf(context.switchToHttp().getRequest()),
);

@Injectable()
export class SignedIn implements CanActivate {
  constructor(
    private readonly sessions: Sessions,
    private readonly callers: Callers,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const request = context.switchToHttp().getRequest<FastifyRequest<{ Body?: { formKey?: unknown } }>>();
    const secret = secretIn(request);
    const session = secret && (await this.sessions.find(secret));
    const caller = session && (await this.callers.withTokenId(session.tokenId));
    if (!secret || !caller) throw new UnauthorizedException();
    admit(request, caller);
    if (request.method !== 'POST') return true;
    const formKey = request.body?.formKey;
    const known = typeof formKey === 'string' && isSameSecret(formKey, formKeyOf(secret));
    if (!known || !isFromOwnPage(request)) throw new ForbiddenException(FOREIGN_FORM);
    return true;
  }
}
