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
import { Conflict } from '#libs/database';
import { log, maskSecrets, messageOf } from '#libs/telemetry';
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
export class InvalidInput extends Error {
  constructor(readonly errors: { field: string; detail: string }[]) {
    super(errors.map(({ field, detail }) => (field ? `${field}: ${detail}` : detail)).join('; '));
  }
}

export const validation = new StandardSchemaValidationPipe({
  exceptionFactory: (issues) =>
    new InvalidInput(
      issues.map(({ path = [], message }) => ({
        field: path.map((step) => String(typeof step === 'object' ? step.key : step)).join('.'),
        detail: message,
      })),
    ),
});

/** `what` completes “There is no …”. */
export function found<T>(value: T | null | undefined, what: string): T {
  if (value === null || value === undefined) throw new NotFoundException(`There is no ${what}.`);
  return value;
}

@Catch()
export class ProblemFilter implements ExceptionFilter {
  catch(error: unknown, host: ArgumentsHost): void {
    sendProblem(host.switchToHttp().getResponse(), problemOf(error));
  }
}

export function sendProblem(reply: FastifyReply, problem: Problem): void {
  const body = {
    type: 'about:blank',
    title: STATUS_CODES[problem.status],
    ...problem,
    detail: maskSecrets(problem.detail),
  };
  void reply.status(problem.status).type('application/problem+json').send(JSON.stringify(body));
}

function problemOf(error: unknown): Problem {
  const detail = messageOf(error);
  if (error instanceof InvalidInput) return { status: 400, detail, errors: error.errors };
  if (error instanceof Conflict) return { status: 409, detail };
  if (error instanceof HttpException) return { status: error.getStatus(), detail };
  const { statusCode } = error as { statusCode?: number };
  if (statusCode && statusCode < 500) return { status: statusCode, detail };
  log.error({ err: error }, 'An admin call failed');
  if (isOutage(error)) return { status: 503, detail: 'The database or storage cannot be reached. Try again.' };
  return { status: 500, detail: 'Something went wrong. The admin API’s log has the cause.' };
}
