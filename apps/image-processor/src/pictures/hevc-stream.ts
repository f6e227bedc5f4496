import { contentOf, FieldReader, type HeifItem } from './heif-items.js';

const START_CODE = Buffer.from([0, 0, 0, 1]);
const END_OF_SEQUENCE = Buffer.from([36 << 1, 1]);
/** Items may share their bytes, so a small file could otherwise make a huge stream. */
const MAX_STREAM_BYTES = 256 * 2 ** 20;

/** In the form of H.265's Annex B. Each tile is a sequence of its own, with its parameter sets. */
export function hevcStreamOf(tiles: HeifItem[]): Buffer {
  const units: Buffer[] = [];
  let bytes = 0;
  for (const { data, properties } of tiles) {
    const configuration = contentOf(properties, 'hvcC');
    bytes += configuration.length + data.length;
    if (bytes > MAX_STREAM_BYTES) throw new Error('The tiles are too large.');
    const sets = new FieldReader(configuration.subarray(22));
    sets.list(1, () => {
      sets.take(1);
      sets.list(2, () => units.push(START_CODE, sets.take(sets.number(2))));
    });
    const lengthBytes = (configuration.readUInt8(21) & 3) + 1;
    for (const slices = new FieldReader(data); !slices.isAtEnd;) {
      const unit = slices.take(slices.number(lengthBytes));
      if (unit.length < END_OF_SEQUENCE.length) throw new Error('A tile is blank.');
      units.push(START_CODE, unit);
    }
    units.push(START_CODE, END_OF_SEQUENCE);
  }
  return Buffer.concat(units);
}
