import { withoutPrivateDetails } from '#libs/private-details';
import { type Block, type Figure, figuresOf } from '#libs/rendering';
import type { RevisionPart, RevisionContent } from '../revision.js';
import type { Edit, FigureEdit } from './edit.js';
import { blockItemId, type BlockItem, toBlockItems, regroupGalleries } from './block-items.js';

/** `renamed` gives the new id of each photo that was turned. */
export function applyEdit(base: RevisionContent, edit: Edit, renamed = new Map<string, string>()): RevisionContent {
  const content = withChanges(edit.revertTo ?? base, edit, renamed);
  return edit.removeDetails ? withoutPrivateDetails(content, edit.removeDetails) : content;
}

function withChanges(base: RevisionContent, edit: Edit, renamed: Map<string, string>): RevisionContent {
  const rename = (id: string): string => renamed.get(id) ?? id;
  const parts = [...base.parts, ...(edit.add?.parts ?? [])];
  const restored = base.trimmed.filter((_, index) => edit.restoreTrimmed?.includes(index));
  const restoredText = (side: string): BlockItem[] =>
    restored.filter(({ where }) => where === side).map(({ html }) => ({ kind: 'text', html }));

  const kept = toBlockItems(withEditedTexts(base.blocks, edit)).filter((item) => !isRemoved(item, edit));
  const items = [
    ...restoredText('before'),
    ...withMovedItem(kept, edit.move),
    ...toBlockItems(edit.add?.blocks ?? []),
    ...restoredItems(base, edit),
    ...restoredText('after'),
    ...newlyOfferedFiles(base, edit),
  ].map((item) => withFigureEdit(item, edit.figures ?? {}, rename));
  const blocks = regroupGalleries(items, base.blocks);

  const shown = new Set(figuresOf(blocks).map(({ id }) => id));
  const cover = edit.coverId === undefined ? base.coverId : edit.coverId;
  return {
    title: edit.title ?? base.title,
    slug: edit.slug === undefined ? base.slug : edit.slug,
    excerpt: edit.excerpt === undefined ? base.excerpt : edit.excerpt,
    tags: edit.tags ?? base.tags,
    categories: edit.categories ?? base.categories,
    datedAt: edit.datedAt ?? base.datedAt,
    publishAt: base.publishAt,
    mustReview: base.mustReview,
    isPage: edit.isPage ?? base.isPage,
    coverId: cover && shown.has(rename(cover)) ? rename(cover) : null,
    blocks,
    parts: parts.map((part) => withRole({ ...part, id: rename(part.id) }, shown)),
    trimmed: base.trimmed.filter((cut) => !restored.includes(cut)),
    remarks: [...base.remarks, ...(edit.add?.remarks ?? [])],
  };
}

/** Whether a part that the post does not show could be shown as a photo or video. */
export function canRestorePart({ key, role, type }: RevisionPart): boolean {
  if (!key) return false;
  if (role === 'photo' || role === 'video') return true;
  return (role === 'decoration' || role === 'duplicate') && /^(image|video)\//.test(type);
}

export function canOfferAsFile({ key, role }: RevisionPart): boolean {
  return key !== null && role === 'file';
}

function withEditedTexts(blocks: readonly Block[], { texts }: Edit): Block[] {
  return blocks.flatMap((block, index): Block[] => {
    const html = block.kind === 'text' ? texts?.[index] : undefined;
    if (html === undefined) return [block];
    return html ? [{ kind: 'text', html }] : [];
  });
}

function isRemoved(item: BlockItem, { figures, files }: Edit): boolean {
  return item.kind === 'file' ? files?.[item.id] === false : Boolean(figures?.[blockItemId(item) ?? '']?.remove);
}

function withMovedItem(items: BlockItem[], move: Edit['move']): BlockItem[] {
  const from = move ? items.findIndex((item) => blockItemId(item) === move.id) : -1;
  const to = from + (move?.by ?? 0);
  const [item, neighbour] = [items[from], items[to]];
  return item && neighbour ? items.map((one, at) => (at === from ? neighbour : at === to ? item : one)) : items;
}

function absentParts({ blocks, parts }: RevisionContent): RevisionPart[] {
  const present = new Set(toBlockItems(blocks).map(blockItemId));
  return parts.filter(({ id }) => !present.has(id));
}

function restoredItems(base: RevisionContent, { restoreParts }: Edit): BlockItem[] {
  return absentParts(base)
    .filter((part) => restoreParts?.includes(part.id) && canRestorePart(part))
    .map(({ id, type }) => {
      const figure = { id, caption: null, alt: null };
      return type.startsWith('video/') ? { kind: 'video', video: figure } : { kind: 'photo', photo: figure };
    });
}

function newlyOfferedFiles(base: RevisionContent, { files }: Edit): BlockItem[] {
  return absentParts(base)
    .filter((part) => files?.[part.id] && canOfferAsFile(part))
    .map(({ id, name, bytes }) => ({ kind: 'file', id, name: name ?? 'file', bytes }));
}

function withFigureEdit(item: BlockItem, edits: Record<string, FigureEdit>, rename: (id: string) => string): BlockItem {
  const edited = (figure: Figure): Figure => {
    const { caption = figure.caption, alt = figure.alt } = edits[figure.id] ?? {};
    return { id: rename(figure.id), caption, alt };
  };
  if (item.kind === 'photo') return { kind: 'photo', photo: edited(item.photo) };
  return item.kind === 'video' ? { kind: 'video', video: edited(item.video) } : item;
}

/** A picture that is brought back is no longer set aside. */
function withRole(part: RevisionPart, shown: Set<string>): RevisionPart {
  if (!shown.has(part.id) || part.role === 'photo' || part.role === 'video') return part;
  return { ...part, role: part.type.startsWith('video/') ? 'video' : 'photo', reason: null };
}
