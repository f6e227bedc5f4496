import { decodeBase64 } from '../bytes/base64.js';
import { type ByteReader, drain } from '../bytes/byte-reader.js';
import { decodeBase64Text, FOOTER } from '../bytes/base64-text.js';
import { Boundaries, boundaryUsed, LONGEST_DELIMITER } from './boundaries.js';
import type { MimePart, Reading, Slot } from './mime-part.js';
import { readHead } from './read-head.js';
import { encodingOf, isBase64, slotFor, typeByStart } from './slot.js';

/** Stands in each head that mailparser is given, and is that part's index in the list of places. */
export const PLACE_HEADER = 'x-place';
const RUN = crypto.randomUUID();
const LARGE_BYTES = 16 * 1024;
const PREAMBLE_BYTES = 64 * 1024;

export interface Place {
  slot: Slot;
  /** Set once the part's body has been read. */
  part?: MimePart;
}

/**
 * The mail as mailparser is to see it: with broken heads and boundaries mended, and without large
 * bodies. Those are found by a plain search and read here, at a tenth of the cost of going line by line.
 */
export async function* liftLargeParts(
  reader: ByteReader,
  depth: number,
  places: Place[],
  reading: Reading,
): AsyncGenerator<Buffer> {
  const boundaries = new Boundaries();
  const nextLine = async (): Promise<string> =>
    /^[^\n]*\n?/.exec((await reader.peek(LONGEST_DELIMITER)).toString('latin1'))?.[0] ?? '';
  async function* body(): AsyncGenerator<Buffer> {
    if (!boundaries.isDelimiter(await nextLine())) yield* reader.until(boundaries.find, LONGEST_DELIMITER);
  }

  async function* part(parent: Slot | null): AsyncGenerator<Buffer> {
    const slot = slotFor(await readHead(reader, boundaries), parent, depth);
    reading.allowance.addPart(slot.depth);
    const place: Place = { slot };
    const head = (fields: string): Buffer => ascii(`${PLACE_HEADER}: ${places.push(place) - 1}\r\n${fields}\r\n\r\n`);

    if (!parent) slot.type = typeByStart(slot, (await reader.peek(LARGE_BYTES)).toString('latin1'));
    if (slot.type.startsWith('multipart/')) {
      const start = (await reader.peek(PREAMBLE_BYTES)).toString('latin1');
      if (isBase64(slot, start)) {
        place.part = await readEncodedMultipart(slot, body(), reading);
        return yield head('Content-Disposition: attachment');
      }
      const boundary = boundaryUsed(slot.headers.contentType.params.boundary, start, start.length < PREAMBLE_BYTES);
      if (boundary) {
        boundaries.add(boundary, slot);
        return yield head(`Content-Type: multipart/mixed; boundary="${delimiterOf(slot)}"`);
      }
      slot.type = 'text/plain';
    }

    const start = await reader.peek(LARGE_BYTES);
    const end = boundaries.find(start, start.length < LARGE_BYTES);
    const text = start.toString('latin1', 0, end < 0 ? start.length : end);
    const encoding = encodingOf(slot, text.slice(0, 200));
    const large = start.length === LARGE_BYTES && end < 0;
    if (encoding === 'base64' && slot.type.startsWith('text/') && (large || FOOTER.test(text))) {
      place.part = await reading.leaf(slot, decodeBase64Text(body(), slot.type));
    } else if (large && encoding !== 'quoted-printable') {
      place.part = await reading.leaf(slot, encoding === 'base64' ? decodeBase64(body()) : body());
    }
    const lifted = place.part !== undefined;
    yield head(`Content-Disposition: attachment\r\nContent-Transfer-Encoding: ${encoding}`);
    if (!lifted) yield* body();
  }

  yield* part(null);
  for (;;) {
    await drain(body());
    let line = await nextLine();
    if (/^\r?\n/.test(line)) line = await reader.take(line.length).then(nextLine);
    if (line === '') return;
    await reader.take(line.length);
    const parent = boundaries.cross(line);
    if (!parent) continue;
    yield ascii(`\r\n--${delimiterOf(parent)}\r\n`);
    yield* part(parent);
  }
}

/** The standard forbids encoding a multipart, but some gateways encode every body. */
async function readEncodedMultipart(slot: Slot, body: AsyncIterable<Buffer>, reading: Reading): Promise<MimePart> {
  async function* decoded(): AsyncGenerator<Buffer> {
    yield Buffer.from(`Content-Type: ${slot.headers.all('content-type')[0]}\r\n\r\n`);
    yield* decodeBase64(body);
  }
  return { ...(await reading.entity(decoded(), slot.depth)), headers: slot.headers };
}

/** Boundaries are renamed, since mailers reuse them at several depths and put 8-bit bytes in them. */
function delimiterOf(multipart: Slot): string {
  return `${RUN}.${multipart.depth}.`;
}

function ascii(text: string): Buffer {
  return Buffer.from(text, 'latin1');
}
