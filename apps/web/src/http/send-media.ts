import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { NotFoundException } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import type { Blog } from '#libs/blogs';
import { type Media, nearestRendition } from '#libs/rendering';
import type { Storage } from '#libs/storage';
import { parseByteRange } from './byte-range.js';
import { matchesEtag } from './rendered-document.js';

interface StoredFile {
  key: string;
  bytes: number;
}

/** A name that the photo no longer has, since its renditions were rebuilt, leads to the nearest one that it has. */
export async function sendRendition(
  reply: FastifyReply,
  storage: Storage,
  { media, name, cacheControl }: { media: Media; name: string; cacheControl: string },
): Promise<void> {
  const rendition = media.renditions.find((candidate) => candidate.name === name);
  if (rendition) {
    return sendBlob(reply, storage, rendition, {
      'content-type': rendition.type,
      'cache-control': cacheControl,
      // Browsers show a picture or video that is opened by itself in a small page of their own.
      'content-security-policy': "default-src 'none'; img-src 'self'; media-src 'self'; style-src 'unsafe-inline'",
    });
  }
  const nearest = nearestRendition(media, name);
  if (!nearest) throw new NotFoundException();
  const query = /\?.*/.exec(reply.request.url)?.[0] ?? '';
  await reply.header('cache-control', 'no-store').redirect(nearest.name + query, 302);
}

export async function sendIcon(
  reply: FastifyReply,
  storage: Storage,
  { blog: { iconKey }, name, cacheControl }: { blog: Blog; name: string; cacheControl: string },
): Promise<void> {
  if (!iconKey || name !== `${iconKey}.png`) throw new NotFoundException();
  const icon = await buffer(await storage.read(iconKey));
  await reply.headers({ 'content-type': 'image/png', 'cache-control': cacheControl }).send(icon);
}

/** An attachment, unchanged. Whatever its bytes are, it is saved and never opens in the blog's origin. */
export function sendFile(
  reply: FastifyReply,
  storage: Storage,
  { name, cacheControl, ...blob }: StoredFile & { name: string; cacheControl: string },
): Promise<void> {
  return sendBlob(reply, storage, blob, {
    'content-type': 'application/octet-stream',
    'content-disposition': contentDisposition(name),
    'content-security-policy': "default-src 'none'; sandbox",
    'cache-control': cacheControl,
  });
}

async function sendBlob(
  reply: FastifyReply,
  storage: Storage,
  { key, bytes }: StoredFile,
  headers: Record<string, string>,
): Promise<void> {
  const { request } = reply;
  const etag = `"${key}"`;
  if (matchesEtag(request, etag)) {
    return void reply.status(304).headers({ etag, 'cache-control': headers['cache-control'] }).send();
  }
  const range = (request.headers['if-range'] ?? etag) === etag ? parseByteRange(request.headers.range, bytes) : null;
  if (range === 'unsatisfiable') return void reply.status(416).header('content-range', `bytes */${bytes}`).send();
  // The read may fail, and an error must not go out under a rendition's headers.
  const body = request.method === 'HEAD' ? Readable.from([]) : await storage.read(key, range ?? undefined);
  const length = range ? range.end - range.start + 1 : bytes;
  if (range) reply.status(206).header('content-range', `bytes ${range.start}-${range.end}/${bytes}`);
  await reply.headers({ ...headers, etag, 'accept-ranges': 'bytes', 'content-length': length }).send(body);
}

/** RFC 6266. */
function contentDisposition(name: string): string {
  const safe = name.replace(/[\p{Cc}\p{Cs}\p{Bidi_Control}/\\]/gu, '_');
  const encoded = encodeURIComponent(safe).replace(/['()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
  return `attachment; filename="${safe.replace(/[^\w .-]/gu, '_')}"; filename*=UTF-8''${encoded}`;
}
