import type { Line } from '../body/line.js';
import { trimFooters } from './footers.js';
import { trimSignature } from './signature.js';

/** A footer may stand below a signature or above it. */
export function trimEnding(lines: Line[]): Line[] {
  return trimFooters(trimSignature(trimFooters(lines)));
}
