import type { ByteReader } from './byte-reader.js';

/** The opening line and the start of the data, so that prose which says "begin 100 …" is not taken for it. */
export const UU_BEGIN = /(?<![^\n])begin [0-7]{3,4} ([^\r\n]{1,255})\r?\n(?=[!-M][ -`]{2,86}\r?\n)/;
const UU_LINE = /^(?:[ -M`][ -`]{0,86})?\r?$/;
const WINDOW_BYTES = 64 * 1024;

/** Decodes from after the `begin` line, up to and with `end`, or up to a line that is no uuencode. */
export async function* decodeUuencode(reader: ByteReader): AsyncGenerator<Buffer> {
  for (;;) {
    const window = (await reader.peek(WINDOW_BYTES)).toString('latin1');
    const lines = window.split('\n');
    if (window.length === WINDOW_BYTES && lines.length > 1) lines.pop();
    const stop = lines.findIndex((line) => !UU_LINE.test(line));
    const data = stop < 0 ? lines : lines.slice(0, stop);
    const used = lines[stop]?.trim() === 'end' ? lines.slice(0, stop + 1) : data;
    await reader.take(used.reduce((sum, line) => sum + line.length + 1, 0));
    yield decodeLines(data);
    if (stop >= 0 || window.length < WINDOW_BYTES) return;
  }
}

function decodeLines(lines: string[]): Buffer {
  const bytes = Buffer.alloc(lines.length * 48);
  let length = 0;
  for (const line of lines) {
    // Trailing spaces, which stand for zeros, are often lost on the way.
    const sixBits = (at: number): number => (Math.max(line.charCodeAt(at) || 32, 32) - 32) & 63;
    const count = sixBits(0);
    for (let done = 0, at = 1; done < count; done += 3, at += 4) {
      const group = (sixBits(at) << 18) | (sixBits(at + 1) << 12) | (sixBits(at + 2) << 6) | sixBits(at + 3);
      bytes.writeUIntBE(group, length + done, 3);
    }
    length += count;
  }
  return bytes.subarray(0, length);
}
