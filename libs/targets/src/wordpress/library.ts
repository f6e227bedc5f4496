import { z } from 'zod';
import { type ShownFigure, shownFigures, videoOf } from '#libs/rendering';
import { extensionFor, fingerprint, splitName } from '../file-names.js';
import type { OutgoingFile, OutgoingPost } from '../outgoing-post.js';
import { asText } from './content.js';
import { RestRefusal, type Rest } from './rest.js';

const attachment = z.object({ id: z.number(), slug: z.string(), source_url: z.string(), alt_text: z.string() });

type Attachment = z.output<typeof attachment>;

/** What WordPress's media library holds of one post. Each of our files is known there by its slug. */
export class Library {
  readonly pictures = new Map<string, Attachment>();
  readonly downloads = new Map<string, Attachment>();

  private constructor(
    private readonly rest: Rest,
    private readonly parent: number,
    private readonly held: Attachment[],
  ) {}

  static async of(rest: Rest, parent: number): Promise<Library> {
    const attached = await rest.list(
      'media',
      { parent, context: 'edit', _fields: 'id,slug,source_url,alt_text' },
      attachment,
    );
    const ours = attached.filter(({ slug }) => /^mailroll-[0-9a-f]{12}/.test(slug));
    return new Library(rest, parent, ours);
  }

  /** Uploads what is missing. A video or file that WordPress will not take does not hold the post back. */
  async fill(post: OutgoingPost, remarks: string[]): Promise<void> {
    const offer = async (id: string, file: OutgoingFile, title: string): Promise<void> => {
      try {
        this.downloads.set(id, this.holding(file.key) ?? (await this.upload(file, title, '')));
      } catch (error) {
        if (!(error instanceof RestRefusal) || error.status === 401) throw error;
        remarks.push(`${file.name} links to the Mailroll blog instead. ${error.message}`);
      }
    };
    for (const figure of shownFigures(post)) {
      await this.addPicture(post, figure);
      const video = videoOf(figure.media);
      if (video) await offer(figure.id, { ...video, name: `video.${extensionFor(video.type)}` }, post.title);
    }
    for (const block of post.blocks) {
      const file = block.kind === 'file' && post.files.get(block.id);
      if (file) await offer(block.id, file, file.name);
    }
  }

  /** Deletes every file of ours that `fill` did not ask for. */
  async prune(): Promise<void> {
    const wanted = new Set([...this.pictures.values(), ...this.downloads.values()].map(({ id }) => id));
    for (const { id } of this.held) if (!wanted.has(id)) await this.rest.delete(`media/${id}`, { force: 'true' });
  }

  private async addPicture(post: OutgoingPost, { id, alt, media }: ShownFigure): Promise<void> {
    // The largest first. The one for mail counts too, as an animation has no other that is smaller.
    const sizes = media.renditions.filter(({ type }) => type.startsWith('image/')).reverse();
    const held = sizes.map(({ key }) => this.holding(key)).find(Boolean);
    if (held) {
      if (held.alt_text !== (alt ?? '')) await this.rest.post(`media/${held.id}`, { alt_text: alt ?? '' }, attachment);
      return void this.pictures.set(id, held);
    }
    for (const size of sizes) {
      try {
        const file = { ...size, name: `photo.${extensionFor(size.type)}` };
        return void this.pictures.set(id, await this.upload(file, post.title, alt ?? ''));
      } catch (error) {
        // nginx takes 1 MB unless it is told otherwise, and a smaller photo is better than none.
        if (!(error instanceof RestRefusal && error.status === 413) || size === sizes.at(-1)) throw error;
      }
    }
  }

  private holding(key: string): Attachment | undefined {
    return this.held.find(({ slug }) => slug.startsWith(`mailroll-${fingerprint(key)}`));
  }

  private async upload(file: OutgoingFile, title: string, alt: string): Promise<Attachment> {
    const { stem, extension } = splitName(file.name);
    const name = `${/^[a-z0-9-]+$/.test(stem) ? stem : 'file'}-${fingerprint(file.key)}.${extension}`;
    // These travel in the URL, of which servers take about 8 KB.
    const short = (text: string): string => [...text].slice(0, 200).join('');
    const fields = { slug: `mailroll-${fingerprint(file.key)}`, title: asText(short(title)), alt_text: short(alt) };
    const made = await this.rest.upload({ ...file, name }, { ...fields, post: this.parent }, attachment);
    this.held.push(made);
    return made;
  }
}
