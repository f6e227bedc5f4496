import type { Finder } from '../bytes/byte-reader.js';
import type { Slot } from './mime-part.js';

/** A boundary has at most 70 characters by the standard; this leaves room for those who ignore it. */
export const LONGEST_DELIMITER = 512;

/** The boundaries that are open at one place in a mail, outermost first. */
export class Boundaries {
  private readonly open: { boundary: string; multipart: Slot }[] = [];

  add(boundary: string, multipart: Slot): void {
    this.open.push({ boundary, multipart });
  }

  isDelimiter(line: string): boolean {
    return this.indexOf(line) >= 0;
  }

  /** Passes a delimiter line. Returns the multipart whose next part follows, or null if the line closes one. */
  cross(line: string): Slot | null {
    const index = this.indexOf(line);
    const entry = this.open[index];
    const closes = line.trimEnd() !== `--${entry?.boundary}`;
    this.open.length = Math.max(0, closes ? index : index + 1);
    return closes ? null : (entry?.multipart ?? null);
  }

  /** Finds where a body ends: at the line end before the next delimiter, or at a delimiter that lacks one. */
  readonly find: Finder = (bytes, ended) => {
    // Base64 has no dash, so for a photo this one search is all the work.
    const dash = this.open.length > 0 ? bytes.indexOf(0x2d) : -1;
    if (dash < 0) return -1;
    const proper = this.findProper(bytes, dash, ended);
    const before = bytes.toString('latin1', 0, proper < 0 ? bytes.length : proper);
    const glued = (proper >= 0 || ended ? `${before}\n` : before).search(
      gluedDelimiter(this.open.map(({ boundary }) => boundary)),
    );
    return glued >= 0 ? glued : proper;
  };

  private findProper(bytes: Buffer, dash: number, ended: boolean): number {
    for (let at = bytes.indexOf('\n--', Math.max(0, dash - 1)); at >= 0; at = bytes.indexOf('\n--', at + 1)) {
      const newline = bytes.indexOf(0x0a, at + 1);
      const end = newline < 0 && ended ? bytes.length : newline;
      if (end < 0 || end - at > LONGEST_DELIMITER - 2) continue;
      if (this.isDelimiter(bytes.toString('latin1', at + 1, end))) return bytes[at - 1] === 0x0d ? at - 1 : at;
    }
    return -1;
  }

  private indexOf(line: string): number {
    if (!line.startsWith('--')) return -1;
    const name = line.trimEnd().slice(2);
    const index = this.open.findLastIndex(({ boundary }) => name === boundary || name === `${boundary}--`);
    // The last line of a mail may have lost its last dash.
    return index >= 0 ? index : this.open.findLastIndex(({ boundary }) => name === `${boundary}-`);
  }
}

/** Not the end of a longer row of dashes, nor quoted. It looks back two bytes only, as a chunk may start anywhere. */
const GLUED_DASHES = String.raw`--(?<=[^][^-\n]--|^[ \t]--)(?<!> --)`;
const CLOSES_OR_OPENS_A_PART = String.raw`(?=--[ \t\r]{0,9}\n|[ \t\r]{0,9}\nC(?:ontent|ONTENT)-)`;

/** A delimiter that is indented, or stands at the end of a line of text. */
function gluedDelimiter(boundaries: string[]): RegExp {
  const names = boundaries.map((boundary) => boundary.replace(/\W/g, '\\$&')).join('|');
  return new RegExp(`${GLUED_DASHES}(?:${names})${CLOSES_OR_OPENS_A_PART}`);
}

/** The boundary that a multipart's body really uses: the declared one, else one that stands before part headers. */
export function boundaryUsed(declared: string | undefined, body: string, whole: boolean): string | null {
  const named = Buffer.from(declared?.trimEnd() ?? '').toString('latin1');
  const boundary = named.length < LONGEST_DELIMITER ? named : '';
  const lines = `\n${body}`.split(`\n--${boundary}`).slice(1);
  if (boundary && lines.some((rest) => /^(--)?[ \t]*(\r?\n|$)/.test(rest))) return boundary;
  const guessed = /^--(\S[^\r\n]{0,200})\r?\ncontent-[a-z-]+:/im.exec(body)?.[1]?.trimEnd();
  return guessed ?? (boundary && (!whole || gluedDelimiter([boundary]).test(body)) ? boundary : null);
}
