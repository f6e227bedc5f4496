import { STATUS_CODES } from 'node:http';
import {
  type ArgumentsHost,
  Catch,
  type ExceptionFilter,
  HttpException,
  NotFoundException,
  StandardSchemaValidationPipe,
} from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import { RefusalError, type RefusalKind } from '#libs/blogs';
import { ConflictError, describeDatabaseOutage, isDatabaseOutage } from '#libs/database';
import { type OperationErrorKind, OperationError } from '#libs/mailboxes';
import { MissingBlobError } from '#libs/storage';
import { log, maskSecrets, messageOf, onceAMinute } from '#libs/telemetry';
import { isOutage } from '#libs/work';

/** RFC 9457. */
export const problemSchema = z
  .object({
    type: z.string(),
    title: z.string(),
    status: z.int(),
    detail: z.string(),
    errors: z.array(z.object({ field: z.string(), detail: z.string() })).optional(),
  })
  .meta({ id: 'Problem' });

type Problem = Omit<z.infer<typeof problemSchema>, 'type' | 'title'>;

/** Input that is wrong, by field. */
export class InvalidInputError extends Error {
  constructor(
    readonly errors: { field: string; detail: string }[],
    readonly status = 400,
  ) {
    super(errors.map(({ field, detail }) => (field ? `${field}: ${detail}` : detail)).join('; '));
  }
}

interface Issue {
  message: string;
  path?: readonly (PropertyKey | { key: PropertyKey })[];
  /** Those that an object should not have. */
  keys?: string[];
}

/** A body can have a hundred thousand faults. */
const MAX_ERRORS = 50;

export const validationPipe = new StandardSchemaValidationPipe({
  exceptionFactory: (issues) =>
    new InvalidInputError(issues.flatMap((issue) => fieldErrorsOf(issue)).slice(0, MAX_ERRORS)),
});

/** `within` is the field that holds what was checked. */
export function fieldErrorsOf({ path = [], message, keys }: Issue, within?: string): InvalidInputError['errors'] {
  const steps = [
    ...(within ? [within] : []),
    ...path.map((step) => String(typeof step === 'object' ? step.key : step)),
  ];
  if (keys) return keys.map((key) => ({ field: [...steps, key].join('.'), detail: 'is not known here' }));
  const missing = message.endsWith('received undefined');
  return [{ field: steps.join('.') || 'body', detail: missing ? 'is required' : message }];
}

/** `what` completes “There is no …”. */
export function orNotFound<T>(value: T | null | undefined, what: string): T {
  if (value === null || value === undefined) throw new NotFoundException(`There is no ${what}.`);
  return value;
}

@Catch()
export class ProblemFilter implements ExceptionFilter {
  catch(error: unknown, host: ArgumentsHost): void {
    const reply = host.switchToHttp().getResponse<FastifyReply>();
    const { is404, method } = reply.request;
    const noRoute = is404 && error instanceof NotFoundException;
    sendProblem(
      reply,
      noRoute ? { status: 404, detail: `No ${method} has this path. See /api/docs.` } : problemOf(error),
    );
  }
}

export function sendProblem(reply: FastifyReply, problem: Problem): void {
  const body = {
    type: 'about:blank',
    title: STATUS_CODES[problem.status],
    ...problem,
    detail: maskSecrets(problem.detail),
    errors: problem.errors?.map(({ field, detail }) => ({ field: maskSecrets(field), detail: maskSecrets(detail) })),
  };
  void reply.status(problem.status).type('application/problem+json').send(JSON.stringify(body));
}

const logOutage = onceAMinute((err) => log.error({ err }, 'Admin calls fail while the database or storage is away'));

const OPERATION_ERROR_STATUS: Record<OperationErrorKind, number> = {
  'not-allowed': 403,
  'not-found': 404,
  impossible: 409,
  server: 502,
  'no-fetcher': 503,
  'no-answer': 504,
};

const REFUSAL_STATUS: Record<RefusalKind, number> = { invalid: 400, forbidden: 403, conflict: 409, 'over-limit': 429 };

export function problemOf(error: unknown): Problem {
  const detail = messageOf(error);
  if (error instanceof InvalidInputError) return { status: error.status, detail, errors: error.errors };
  if (error instanceof RefusalError) {
    const status = REFUSAL_STATUS[error.kind];
    return error.field
      ? problemOf(new InvalidInputError([{ field: error.field, detail }], status))
      : { status, detail };
  }
  if (error instanceof ConflictError) return { status: 409, detail };
  if (error instanceof MissingBlobError) return { status: 404, detail };
  if (error instanceof OperationError) return { status: OPERATION_ERROR_STATUS[error.kind], detail };
  if (error instanceof HttpException) return { status: error.getStatus(), detail };
  const { statusCode } = error as { statusCode?: number };
  if (statusCode && statusCode < 500) return { status: statusCode, detail };
  if (isOutage(error)) {
    logOutage(error);
    if (isDatabaseOutage(error)) return { status: 503, detail: describeDatabaseOutage(error) };
    return { status: 503, detail: 'Storage cannot be reached, or is full. The log has the cause.' };
  }
  log.error({ err: error }, 'An admin call failed');
  return { status: 500, detail: 'Something went wrong. The admin API’s log has the cause.' };
}
