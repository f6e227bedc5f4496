import { unescape } from 'node:querystring';
import type { FilePart, MimePart } from '#libs/mime';

/** The parts of one mail, without those of mails attached to it. */
export function ownParts(part: MimePart): MimePart[] {
  return part.kind === 'file' || part.kind === 'mail' ? [part] : [part, ...part.children.flatMap(ownParts)];
}

/** Finds a mail's files by any of the names that its text may use. */
export class FileIndex {
  readonly files: FilePart[];
  private readonly byName = new Map<string, FilePart>();

  constructor(root: MimePart) {
    this.files = ownParts(root).filter((part) => part.kind === 'file');
    const names: ((file: FilePart) => string | null | undefined)[] = [
      (file) => file.headers.get('content-id'),
      (file) => file.headers.get('content-location'),
      (file) => file.name,
      (file) => lastSegment(file.headers.get('content-location') ?? ''),
      (file) => file.headers.get('content-id')?.split('@')[0],
    ];
    for (const nameOf of names) {
      for (const file of this.files) {
        const name = normalised(nameOf(file) ?? '');
        if (name && file.type !== 'application/applefile' && !this.byName.has(name)) this.byName.set(name, file);
      }
    }
  }

  /** By `cid:`, `Content-Location` or file name. A relative address may stand against any base. */
  readonly find = (address: string): FilePart | null => {
    const name = normalised(address.slice(0, 2000));
    return this.byName.get(name) ?? (/^https?:/.test(name) ? null : (this.byName.get(lastSegment(name)) ?? null));
  };
}

function lastSegment(address: string): string {
  return address.slice(address.lastIndexOf('/') + 1);
}

function normalised(address: string): string {
  const bare = address.trim().replace(/^cid:/i, '').replace(/^<|>$/g, '');
  return unescape(bare).normalize('NFC').replace(/\s/g, '').toLowerCase();
}
