import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import type { Manager } from '#libs/blogs';

/** Whoever holds a valid token. */
export interface Caller {
  /** Null for `MAILROLL_ADMIN_TOKEN`. */
  tokenId: string | null;
  /** As the audit trail names them. */
  who: string;
  readOnly: boolean;
  /** The one blog that they may reach, or null for the whole installation. */
  blog: { id: string; slug: string } | null;
}

const callers = new WeakMap<FastifyRequest, Caller>();

export function setCaller(request: FastifyRequest, caller: Caller): void {
  callers.set(request, caller);
}

export function callerOf(request: FastifyRequest): Caller | undefined {
  return callers.get(request);
}

export const CallerParam = createParamDecorator((_data: unknown, context: ExecutionContext) =>
  callerOf(context.switchToHttp().getRequest()),
);

export function callerAsManager({ who, blog }: Caller): Manager {
  return { who, how: 'api', limited: blog !== null };
}

export const ManagerParam = createParamDecorator((_data: unknown, context: ExecutionContext) =>
  callerAsManager(callerOf(context.switchToHttp().getRequest())!),
);
