import { applyDecorators, HttpCode } from '@nestjs/common';
import { ApiOperation, ApiResponse } from '@nestjs/swagger';
import type { z } from 'zod';
import { problemSchema } from './problems.js';

/**
 * Describes a route for the OpenAPI document. The method's name becomes the operation's id.
 * A 200 without a `reply` is a download, whose type `@ApiProduces` can give.
 */
export function Operation(summary: string, status: number, reply?: z.ZodType): MethodDecorator {
  const body = reply ? { standardSchema: reply } : status === 200 && { schema: { type: 'string', format: 'binary' } };
  return applyDecorators(
    HttpCode(status),
    ApiOperation({ summary }),
    ApiResponse({ status, description: summary, ...body }),
    ApiResponse({ status: 'default', description: 'A problem', standardSchema: problemSchema }),
  );
}
