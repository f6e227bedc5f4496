import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { message } from '#libs/i18n';
import type { CodedColour } from '../colour/coded-colour.js';
import type { Dimensions } from '../renditions/sizes.js';
import { UnusablePhotoError } from '../unusable-photo-error.js';
import type { Pixels } from './pixels.js';

interface HeifStatus {
  code?: { value: number };
  message?: string;
}
type Handle = HeifStatus & { $$: { ptr: number } };
interface Plane {
  data: Uint8Array;
  stride: number;
  width: number;
  height: number;
}

/** The part of libheif-js that is used here; its own types cover only the raw C functions. */
interface Libheif {
  HEAP32: Int32Array;
  HEAPU8: Uint8Array;
  heif_colorspace_RGB: object;
  heif_chroma_interleaved_RGB: object;
  heif_chroma_interleaved_RGBA: object;
  heif_context_alloc(): object;
  heif_context_read_from_memory(context: object, bytes: Uint8Array): HeifStatus;
  heif_js_context_get_primary_image_handle(context: object): Handle;
  heif_js_decode_image2(handle: Handle, space: object, chroma: object): HeifStatus & { channels?: Plane[] };
  _heif_image_handle_get_nclx_color_profile(error: number, handle: number, result: number): void;
  _heif_image_handle_get_list_of_auxiliary_image_IDs(handle: number, filter: number, ids: number, most: number): number;
  _heif_image_handle_get_auxiliary_image_handle(error: number, handle: number, id: number, result: number): void;
  _heif_image_handle_get_list_of_metadata_block_IDs(handle: number, type: number, ids: number, most: number): number;
  _heif_image_handle_get_metadata_size(handle: number, id: number): number;
  _heif_image_handle_get_metadata(error: number, handle: number, id: number, result: number): void;
  _heif_image_handle_get_width(handle: number): number;
  _heif_image_handle_get_height(handle: number): number;
  _malloc(bytes: number): number;
}

/** A picture that belongs to the primary one: its gain map, a depth map or a matte. */
export interface AuxiliaryPicture {
  size: Dimensions;
  xmp: Buffer | undefined;
  decode(): Pixels;
}

const MAX_LISTED = 16;

// Node has these, but its types leave them to the browser's.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => object;
};

const require = createRequire(import.meta.url);
let compiled: object | undefined;

/**
 * An instance's memory never shrinks, so each file gets its own, of code that is compiled once. It all goes with the
 * instance: nothing needs freeing, and a file that corrupts it cannot touch the next.
 */
function newLibheif(): Libheif {
  const code = (compiled ??= new WebAssembly.Module(
    readFileSync(require.resolve('libheif-js/libheif-wasm/libheif.wasm')),
  ));
  const start = require('libheif-js/libheif-wasm/libheif.js') as (options: object) => Libheif;
  return start({
    instantiateWasm: (imports: object, take: (instance: object) => object) =>
      take(new WebAssembly.Instance(code, imports)),
  });
}

/** The primary picture of a HEIC or AVIF file. */
export class HeifPicture {
  private readonly heif = newLibheif();
  private readonly handle: Handle;

  constructor(file: Buffer) {
    const context = this.heif.heif_context_alloc();
    const read = this.heif.heif_context_read_from_memory(context, file);
    if (read.code?.value) throw heifError(read.message);
    this.handle = this.heif.heif_js_context_get_primary_image_handle(context);
    if (this.handle.code) throw new Error(this.handle.message);
  }

  codedColour(): CodedColour | undefined {
    const error = this.heif._malloc(16);
    const result = error + 12;
    this.heif._heif_image_handle_get_nclx_color_profile(error, this.handle.$$.ptr, result);
    return this.word(error) === 0
      ? { primaries: this.word(this.word(result) + 4), transfer: this.word(this.word(result) + 8) }
      : undefined;
  }

  /** HEIC only. Cropped and turned as the file says. The bytes are libheif's own, so copy them before any other call. */
  decode(alpha: boolean): Pixels {
    return this.decodeHandle(this.handle, alpha);
  }

  auxiliaryPictures(): AuxiliaryPicture[] {
    const { heif } = this;
    const primary = this.handle.$$.ptr;
    const ids = this.listed((into) =>
      heif._heif_image_handle_get_list_of_auxiliary_image_IDs(primary, 0, into, MAX_LISTED),
    );
    return ids.flatMap((id) => {
      const error = heif._malloc(16);
      heif._heif_image_handle_get_auxiliary_image_handle(error, primary, id, error + 12);
      if (this.word(error) !== 0) return [];
      const ptr = this.word(error + 12);
      // libheif-js wraps only the handles of top-level pictures, so this one goes in a copy of the primary's wrapper.
      const handle = Object.create(this.handle, { $$: { value: { ...this.handle.$$, ptr } } }) as Handle;
      return {
        size: { width: heif._heif_image_handle_get_width(ptr), height: heif._heif_image_handle_get_height(ptr) },
        xmp: this.metadataOf(ptr).find((block) => block.includes('xmpmeta')),
        decode: () => this.decodeHandle(handle, false),
      };
    });
  }

  private metadataOf(handle: number): Buffer[] {
    const { heif } = this;
    const ids = this.listed((into) =>
      heif._heif_image_handle_get_list_of_metadata_block_IDs(handle, 0, into, MAX_LISTED),
    );
    return ids.map((id) => {
      const bytes = heif._heif_image_handle_get_metadata_size(handle, id);
      const at = heif._malloc(bytes);
      heif._heif_image_handle_get_metadata(heif._malloc(12), handle, id, at);
      return Buffer.from(heif.HEAPU8.subarray(at, at + bytes));
    });
  }

  /** `list` writes ids to an address, and returns how many. */
  private listed(list: (into: number) => number): number[] {
    const into = this.heif._malloc(4 * MAX_LISTED);
    return Array.from({ length: list(into) }, (_, index) => this.word(into + 4 * index));
  }

  private word(address: number): number {
    return this.heif.HEAP32[address >>> 2] ?? 0;
  }

  private decodeHandle(handle: Handle, alpha: boolean): Pixels {
    const chroma = alpha ? this.heif.heif_chroma_interleaved_RGBA : this.heif.heif_chroma_interleaved_RGB;
    const { channels, message } = this.heif.heif_js_decode_image2(handle, this.heif.heif_colorspace_RGB, chroma);
    if (!channels?.[0]) throw heifError(message);
    return unpadded(channels[0], alpha ? 4 : 3);
  }
}

function heifError(said = ''): Error {
  if (!/security limit|memory allocation/i.test(said)) return new Error(said);
  return new UnusablePhotoError(message('photoRefusal.tooLargeHeic'), {
    cause: said,
  });
}

/** Closes the gaps between rows in place, as a copy would double the memory. */
function unpadded({ data, stride, width, height }: Plane, channels: 3 | 4): Pixels {
  const row = width * channels;
  if (stride !== row) for (let y = 1; y < height; y++) data.copyWithin(y * row, y * stride, y * stride + row);
  return { data: Buffer.from(data.buffer, data.byteOffset, row * height), width, height, channels };
}
