import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import type { CodedColour } from '../colour/coded-colour.js';
import type { Pixels } from './pixels.js';

interface Failure {
  code?: { value: number };
  message?: string;
}
type Handle = Failure & { $$: { ptr: number } };
interface Plane {
  data: Uint8Array;
  stride: number;
  width: number;
  height: number;
}

/** The part of libheif-js that is used here; its own types cover only the raw C functions. */
interface Libheif {
  HEAP32: Int32Array;
  heif_colorspace: Record<'heif_colorspace_RGB', object>;
  heif_chroma: Record<'heif_chroma_interleaved_RGB' | 'heif_chroma_interleaved_RGBA', object>;
  heif_context_alloc(): object;
  heif_context_free(context: object): void;
  heif_context_read_from_memory(context: object, bytes: Uint8Array): Failure;
  heif_js_context_get_primary_image_handle(context: object): Handle;
  heif_image_handle_release(handle: Handle): void;
  heif_js_decode_image2(handle: Handle, space: object, chroma: object): Failure & { image: object; channels?: Plane[] };
  heif_image_release(image: object): void;
  _heif_image_handle_get_nclx_color_profile(error: number, handle: number, result: number): void;
  _heif_nclx_color_profile_free(profile: number): void;
  _malloc(bytes: number): number;
  _free(pointer: number): void;
}

/** Loaded at the first HEIC, so that other photos never pay for it. */
function libheif(): Libheif {
  return createRequire(import.meta.url)('libheif-js/wasm-bundle') as Libheif;
}

/** Lends the primary picture, cropped and turned as the file says. Its bytes are libheif's, and go when `use` ends. */
export function withHeicPixels<T>(path: string, alpha: boolean, use: (pixels: Pixels) => Promise<T>): Promise<T> {
  return withPrimary(path, async (heif, handle) => {
    const chroma = heif.heif_chroma[alpha ? 'heif_chroma_interleaved_RGBA' : 'heif_chroma_interleaved_RGB'];
    const decoded = heif.heif_js_decode_image2(handle, heif.heif_colorspace.heif_colorspace_RGB, chroma);
    const plane = decoded.channels?.[0];
    if (!plane) throw new Error(decoded.message);
    try {
      return await use(unpadded(plane, alpha ? 4 : 3));
    } finally {
      heif.heif_image_release(decoded.image);
    }
  });
}

/** Works for AVIF too, as it reads only the container. */
export function readCodedColour(path: string): Promise<CodedColour | undefined> {
  return withPrimary(path, async (heif, handle) => {
    const word = (address: number): number => heif.HEAP32[address >> 2] ?? 0;
    const error = heif._malloc(16);
    const result = error + 12;
    heif._heif_image_handle_get_nclx_color_profile(error, handle.$$.ptr, result);
    const profile = word(error) === 0 ? word(result) : 0;
    heif._free(error);
    if (!profile) return undefined;
    const colour = { primaries: word(profile + 4), transfer: word(profile + 8) };
    heif._heif_nclx_color_profile_free(profile);
    return colour;
  });
}

async function withPrimary<T>(path: string, use: (heif: Libheif, handle: Handle) => Promise<T>): Promise<T> {
  const heif = libheif();
  const context = heif.heif_context_alloc();
  try {
    const read = heif.heif_context_read_from_memory(context, await readFile(path));
    if (read.code?.value) throw new Error(read.message);
    const handle = heif.heif_js_context_get_primary_image_handle(context);
    if (handle.code) throw new Error(handle.message);
    return await use(heif, handle).finally(() => heif.heif_image_handle_release(handle));
  } finally {
    heif.heif_context_free(context);
  }
}

/** Closes the gaps between rows in place, as a copy would double the memory. */
function unpadded({ data, stride, width, height }: Plane, channels: 3 | 4): Pixels {
  const row = width * channels;
  if (stride !== row) for (let y = 1; y < height; y++) data.copyWithin(y * row, y * stride, y * stride + row);
  return { data: Buffer.from(data.buffer, data.byteOffset, row * height), width, height, channels };
}
