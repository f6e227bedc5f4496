import { z } from 'zod';

export const textSetting = z
  .string()
  .trim()
  .max(2000)
  .regex(/^[^\p{Cc}\p{Cs}]*$/u, 'Give one line of text');
