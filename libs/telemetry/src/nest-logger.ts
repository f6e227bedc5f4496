import type { LoggerService } from '@nestjs/common';
import { log } from './log.js';

/** Nest's start-up chatter is for debugging; its warnings and errors are ours. */
export const nestLogger: LoggerService = {
  log: (message: unknown) => log.debug(String(message)),
  warn: (message: unknown) => log.warn(String(message)),
  error: (error: unknown) => log.error({ err: error }, 'Unexpected error'),
};
