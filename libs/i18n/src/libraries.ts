import { createRequire } from 'node:module';
import type * as IcuParser from '@formatjs/icu-messageformat-parser';
import type * as MessageFormat from 'intl-messageformat';
import type * as Cache from 'lru-cache';

// Each is loaded when it is first needed: parser and decoder processes make messages, and word one only to refuse.
const require = createRequire(import.meta.url);

export const icuParser = (): typeof IcuParser => require('@formatjs/icu-messageformat-parser') as typeof IcuParser;
export const messageFormat = (): typeof MessageFormat => require('intl-messageformat') as typeof MessageFormat;
export const lruCache = (): typeof Cache => require('lru-cache') as typeof Cache;
