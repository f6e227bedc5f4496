import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { AttachmentStream, Headers, MessageText } from 'mailparser';
import type { ByteReader } from '../bytes/byte-reader.js';
import { MailHeaders } from '../headers/mail-headers.js';
import { liftLargeParts, type Place, PLACE_HEADER } from './lift-large-parts.js';
import { type MimePart, partsOf, type Reading } from './mime-part.js';

/** mailparser's tree of parts, which its types leave out. Its version is pinned, and the tests depend on this. */
interface ParsedNode {
  headers: Headers;
  children: ParsedNode[];
}

/** Has mailparser nest the parts and decode the small ones. Text comes to us as bytes, like any attachment. */
export async function readEntity(reader: ByteReader, depth: number, reading: Reading): Promise<MimePart> {
  // Loaded here, so that those who only read headers do not pay for it.
  const { MailParser } = await import('mailparser');
  const parser = new MailParser({ checksumAlgo: false, maxChildNodes: Infinity });
  const places: Place[] = [];
  const placeOf = (headers: Headers): Place => {
    const place = places[Number(headers.get(PLACE_HEADER))];
    if (!place) throw new Error('mailparser found a part that it was not given.');
    return place;
  };

  let open: Readable | undefined;
  async function readLeaves(): Promise<void> {
    for await (const item of parser as AsyncIterable<AttachmentStream | MessageText>) {
      if (item.type !== 'attachment') continue;
      const place = placeOf(item.headers);
      open = item.content.on('error', () => {});
      place.part ??= await reading.leaf(place.slot, open);
      open.resume();
      item.release?.();
    }
  }
  // A failure upstream must end the attachment being read, or its reader would wait for ever.
  parser.on('error', (error: Error) => open?.destroy(error));
  const source = Readable.from(liftLargeParts(reader, depth, places, reading), { objectMode: false });
  const [leaves, feeding] = await Promise.allSettled([readLeaves(), pipeline(source, parser)]);
  if (leaves.status === 'rejected') throw leaves.reason;
  if (feeding.status === 'rejected') throw feeding.reason;

  function toPart(node: ParsedNode): MimePart {
    const { slot, part } = placeOf(node.headers);
    return part ?? { kind: 'group', headers: slot.headers, type: slot.type, children: node.children.map(toPart) };
  }
  return withBodyCharset(toPart((parser as unknown as { tree: ParsedNode }).tree));
}

/** Raw 8-bit bytes in a mail's headers are most likely in the charset of its text. */
function withBodyCharset(root: MimePart): MimePart {
  const charset = partsOf(root).find((part) => part.kind === 'text')?.headers.contentType.params.charset;
  return charset ? { ...root, headers: new MailHeaders(root.headers.fields, charset) } : root;
}
