import { z } from 'zod';

/** One non-empty line of text, trimmed. */
export function singleLine(maxLength: number): z.ZodString {
  return z
    .string()
    .trim()
    .min(1)
    .max(maxLength)
    .regex(/^[^\p{Cc}\p{Cs}]*$/u, 'must be one line of text');
}
