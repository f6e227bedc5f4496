// A rendition gets its map both as Ultra HDR and as ISO 21496-1, since some systems read only one of them.
import { type XmpContent, xmpPacket } from '../metadata/xmp.js';
import { openPixels } from '../pictures/pixels.js';
import type { Dimensions } from '../renditions/sizes.js';
import { APP2, endOfApplicationSegments, writeSegment } from './jpeg-segments.js';
import { indexOfTwoPictures, MULTI_PICTURE_INDEX_BYTES, MULTI_PICTURE_SIGNATURE } from './multi-picture.js';
import { ISO_SIGNATURE, ISO_VERSION, parametersAsIso, parametersAsXmp } from './parameters.js';
import { type GainMap, gainMapSize } from './read-gain-map.js';

/** The map as a JPEG of its own, at most half as wide as its rendition. */
export async function encodeGainMap(
  { pixels, grey, parameters }: GainMap,
  rendition: Dimensions,
  quality: number,
): Promise<Buffer> {
  const image = openPixels(pixels).resize({ ...gainMapSize(pixels, rendition), fit: 'fill' });
  // Its channels are equal, so taking one saves converting the colours.
  const jpeg = await (grey ? image.extractChannel(0) : image)
    .withXmp(xmpPacket([parametersAsXmp(parameters)]))
    .jpeg({ quality })
    .toBuffer();
  const at = endOfApplicationSegments(jpeg);
  const iso = writeSegment(APP2, ISO_SIGNATURE, parametersAsIso(parameters));
  return Buffer.concat([jpeg.subarray(0, at), iso, jpeg.subarray(at)]);
}

/** What a rendition's own XMP says of the map that follows it. */
export function gainMapDirectory(map: Buffer): XmpContent {
  const item = (attributes: string): string =>
    `<rdf:li rdf:parseType="Resource"><Container:Item ${attributes} Item:Mime="image/jpeg"/></rdf:li>`;
  const items = item('Item:Semantic="Primary"') + item(`Item:Semantic="GainMap" Item:Length="${map.length}"`);
  return {
    namespaces: ['hdrgm', 'Container', 'Item'],
    attributes: 'hdrgm:Version="1.0"',
    elements: `<Container:Directory><rdf:Seq>${items}</rdf:Seq></Container:Directory>`,
  };
}

/** The picture is not encoded again, so an ordinary screen shows exactly what it would without the map. */
export function appendGainMap(jpeg: Buffer, map: Buffer): Buffer {
  const at = endOfApplicationSegments(jpeg);
  const version = writeSegment(APP2, ISO_SIGNATURE, ISO_VERSION);
  const indexAt = at + version.length + 4 + MULTI_PICTURE_SIGNATURE.length;
  const pictureBytes = indexAt + MULTI_PICTURE_INDEX_BYTES + jpeg.length - at;
  const index = indexOfTwoPictures(pictureBytes, { offset: pictureBytes - indexAt, bytes: map.length });
  const indexSegment = writeSegment(APP2, MULTI_PICTURE_SIGNATURE, index);
  return Buffer.concat([jpeg.subarray(0, at), version, indexSegment, jpeg.subarray(at), map]);
}
