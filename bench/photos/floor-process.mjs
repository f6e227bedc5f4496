// The least that the work can cost: the libraries alone, with no queue, database, storage or check.
// It shares no code with the product, so that a change there cannot move the yardstick.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import sharp from 'sharp';

sharp.cache(false);
sharp.concurrency(1);

async function renditions(path) {
  const header = await sharp(path).metadata();
  const long = Math.max(header.width, header.height);
  let shrink = 1;
  while (shrink < 8 && long / shrink >= 3840) shrink *= 2;
  const alreadySrgb = /sRGB IEC61966/.test(String(header.icc).replaceAll('\0', ''));

  let image = sharp(`${path}[shrink=${shrink}]`, { autoOrient: true, ignoreIcc: alreadySrgb });
  for (const edge of [long / shrink > 2560 ? 2048 : undefined, 1280, 640, 320]) {
    if (edge) image.resize(edge, edge, { fit: 'inside', withoutEnlargement: true });
    const { data, info } = await image.raw().toBuffer({ resolveWithObject: true });
    const raw = { width: info.width, height: info.height, channels: info.channels };
    await sharp(data, { raw }).jpeg({ quality: 82 }).toBuffer();
    image = sharp(data, { raw });
  }
  await image.resize(16, 16, { fit: 'inside' }).webp({ quality: 40 }).toBuffer();
}

function bareDecoding(path) {
  const heif = createRequire(import.meta.url)('libheif-js/wasm-bundle');
  const context = heif.heif_context_alloc();
  heif.heif_context_read_from_memory(context, readFileSync(path));
  const handle = heif.heif_js_context_get_primary_image_handle(context);
  const decoded = heif.heif_js_decode_image2(handle, heif.heif_colorspace_RGB, heif.heif_chroma_interleaved_RGB);
  heif.heif_image_release(decoded.image);
  heif.heif_image_handle_release(handle);
  heif.heif_context_free(context);
}

process.on('message', async ({ kind, paths }) => {
  for (const path of paths) await (kind === 'jpeg' ? renditions(path) : bareDecoding(path));
  process.send('done');
});
