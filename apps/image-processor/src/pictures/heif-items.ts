/** Reads big-endian fields in turn. Reading past the end throws. */
export class FieldReader {
  private at = 0;

  constructor(private readonly bytes: Buffer) {}

  take(length = this.bytes.length - this.at): Buffer {
    if (length < 0 || this.at + length > this.bytes.length) throw new RangeError('A box of the file is cut short.');
    return this.bytes.subarray(this.at, (this.at += length));
  }

  number(bytes: number): number {
    return this.take(bytes).reduce((value, byte) => value * 256 + byte, 0);
  }

  /** A count, and then that many things. */
  list<T>(countBytes: number, read: () => T): T[] {
    const count = this.number(countBytes);
    if (count > this.bytes.length - this.at) throw new RangeError('A list of the file is longer than its box.');
    return Array.from({ length: count }, read);
  }

  /** What most boxes start with. */
  header(): { version: number; flags: number } {
    return { version: this.number(1), flags: this.number(3) };
  }

  get isAtEnd(): boolean {
    return this.at === this.bytes.length;
  }
}

export interface HeifBox {
  type: string;
  content: Buffer;
}

/** A picture, a tile of one, or metadata. */
export interface HeifItem {
  type: string;
  data: Buffer;
  /** In the order in which they apply. */
  properties: HeifBox[];
}

export interface StoredPicture extends HeifItem {
  /** A picture that is no grid is its own one tile. */
  tiles: HeifItem[];
  xmp: Buffer | undefined;
}

/** Of a photo's gain map, depth map and mattes, this many are looked at. */
const MAX_AUXILIARY_PICTURES = 16;

/** Reads the index of a HEIF file (ISO 23008-12): where each item's bytes are, and what is said about it. */
export function storedPictures(file: Buffer): { primary: StoredPicture; auxiliaries: StoredPicture[] } {
  const meta = [...boxesIn(contentOf(boxesIn(file), 'meta').subarray(4))];
  const types = typesIn(contentOf(meta, 'iinf'));
  const places = placesIn(contentOf(meta, 'iloc'));
  const properties = propertiesIn(contentOf(meta, 'iprp'));
  const item = (id: number): HeifItem => {
    const { inIndex, offset, length } = places.get(id) ?? missing(`the place of item ${id}`);
    const data = new FieldReader((inIndex ? contentOf(meta, 'idat') : file).subarray(offset)).take(length);
    return { type: types.get(id) ?? '', data, properties: properties.get(id) ?? [] };
  };
  const references = meta.flatMap(({ type, content }) => (type === 'iref' ? referencesIn(content) : []));
  const referring = (kind: string, id: number): number[] =>
    references.filter(({ type, to }) => type === kind && to.includes(id)).map(({ from }) => from);
  const tileIds = (id: number): number[] =>
    references.find(({ type, from }) => type === 'dimg' && from === id)?.to ?? missing('the list of its tiles');
  const picture = (id: number): StoredPicture => {
    const whole = item(id);
    const notes = referring('cdsc', id).filter((note) => types.get(note) === 'mime');
    const xmp = notes[0] === undefined ? undefined : item(notes[0]).data;
    return { ...whole, tiles: whole.type === 'grid' ? tileIds(id).map(item) : [whole], xmp };
  };
  const pitm = new FieldReader(contentOf(meta, 'pitm'));
  const id = pitm.number(pitm.header().version === 0 ? 2 : 4);
  return { primary: picture(id), auxiliaries: referring('auxl', id).slice(0, MAX_AUXILIARY_PICTURES).map(picture) };
}

export function contentOf(boxes: Iterable<HeifBox>, type: string): Buffer {
  for (const box of boxes) if (box.type === type) return box.content;
  return missing(`the box ${type}`);
}

function missing(what: string): never {
  throw new Error(`The file lacks ${what}.`);
}

function* boxesIn(bytes: Buffer): Iterable<HeifBox> {
  for (const fields = new FieldReader(bytes); !fields.isAtEnd;) {
    const [size, type] = [fields.number(4), fields.take(4).toString('latin1')];
    yield { type, content: size === 0 ? fields.take() : fields.take(size === 1 ? fields.number(8) - 16 : size - 8) };
  }
}

function typesIn(iinf: Buffer): Map<number, string> {
  const types = new Map<number, string>();
  for (const { content } of boxesIn(iinf.subarray(iinf[0] === 0 ? 6 : 8))) {
    const fields = new FieldReader(content);
    const id = fields.number(fields.header().version === 3 ? 4 : 2);
    types.set(id, fields.take(6).toString('latin1', 2));
  }
  return types;
}

/** Of the items that lie in one piece, in the file or in its index. */
function placesIn(iloc: Buffer): Map<number, { inIndex: boolean; offset: number; length: number }> {
  const fields = new FieldReader(iloc);
  const { version } = fields.header();
  const widths = fields.number(2);
  const width = (place: number): number => (widths >> (4 * place)) & 15;
  const idBytes = version < 2 ? 2 : 4;
  const entries = fields.list(idBytes, () => {
    const id = fields.number(idBytes);
    const method = version > 0 ? fields.number(2) & 15 : 0;
    const [otherFile, base, pieces] = [fields.number(2), fields.number(width(1)), fields.number(2)];
    const piece = new FieldReader(fields.take(pieces * ((version > 0 ? width(0) : 0) + width(3) + width(2))));
    if (pieces !== 1 || method > 1 || otherFile) return [];
    if (version > 0) piece.take(width(0));
    const place = { inIndex: method === 1, offset: base + piece.number(width(3)), length: piece.number(width(2)) };
    return [[id, place] as const];
  });
  return new Map(entries.flat());
}

function propertiesIn(iprp: Buffer): Map<number, HeifBox[]> {
  const all = [...boxesIn(contentOf(boxesIn(iprp), 'ipco'))];
  const fields = new FieldReader(contentOf(boxesIn(iprp), 'ipma'));
  const { version, flags } = fields.header();
  // The top bit says whether the property is essential. They are numbered from 1, and 0 is none.
  const next = (): HeifBox[] => {
    const number = flags & 1 ? fields.number(2) & 0x7fff : fields.number(1) & 0x7f;
    return number === 0 ? [] : all.slice(number - 1, number);
  };
  return new Map(fields.list(4, () => [fields.number(version === 0 ? 2 : 4), fields.list(1, next).flat()]));
}

function referencesIn(iref: Buffer): { type: string; from: number; to: number[] }[] {
  const idBytes = iref[0] === 0 ? 2 : 4;
  return Array.from(boxesIn(iref.subarray(4)), ({ type, content }) => {
    const fields = new FieldReader(content);
    return { type, from: fields.number(idBytes), to: fields.list(2, () => fields.number(idBytes)) };
  });
}
