import { applyDecorators, HttpCode } from '@nestjs/common';
import { ApiOperation, ApiResponse } from '@nestjs/swagger';
import type { z } from 'zod';
import { problemSchema } from './problems.js';

/** Describes a route for the OpenAPI document. The method's name becomes the operation's id. */
export function Operation(summary: string, status: number, reply?: z.ZodType): MethodDecorator {
  return applyDecorators(
    HttpCode(status),
    ApiOperation({ summary }),
    ApiResponse({ status, description: summary, ...(reply && { standardSchema: reply }) }),
    ApiResponse({ status: 'default', description: 'A problem', standardSchema: problemSchema }),
  );
}
