import fc from 'fast-check';
import { expect, it } from 'vitest';
import { figuresOf } from '#libs/rendering';
import { content } from '#test/review-desk';
import { applyEdit } from './apply-edit.js';

const figure = (id) => ({ id, caption: null, alt: null });
const text = (words) => ({ kind: 'text', html: `<p>${words}</p>` });
const photo = (id) => ({ kind: 'photo', photo: figure(id) });
const gallery = (...ids) => ({ kind: 'gallery', photos: ids.map(figure) });
const part = (id, role = 'photo', type = 'image/jpeg') => ({
  id,
  name: id,
  type,
  bytes: 1,
  key: id,
  role,
  reason: null,
});

const base = content({
  blocks: [text('one'), gallery('a', 'b'), text('two'), photo('c')],
  parts: [part('a'), part('b'), part('c'), part('logo', 'decoration'), part('gpx', 'file', 'application/xml')],
  trimmed: [{ reason: 'A signature', html: '<p>Ana</p>', where: 'after' }],
  coverId: 'b',
  tags: ['travel'],
});

it('changes nothing that the edit does not name', () => {
  expect(applyEdit(base, {})).toEqual(base);
  expect(applyEdit(base, { title: 'Porto' })).toEqual({ ...base, title: 'Porto' });
});

it('keeps photos in their places when the text changes', () => {
  expect(applyEdit(base, { texts: { 2: '<p>deux</p>' } }).blocks).toEqual(base.blocks.with(2, text('deux')));
});

it('moves a photo past text, and into the gallery there', () => {
  const { blocks } = applyEdit(base, { move: { id: 'b', by: 1 } });
  expect(blocks).toEqual([text('one'), photo('a'), text('two'), gallery('b', 'c')]);
});

it('keeps photos apart that the author kept apart', () => {
  const apart = { ...base, blocks: [photo('a'), photo('b'), photo('c')] };
  expect(applyEdit(apart, { move: { id: 'c', by: -1 } }).blocks).toEqual([photo('a'), photo('c'), photo('b')]);
});

it('gives up a cover that is removed, and follows one that is turned', () => {
  expect(applyEdit(base, { figures: { b: { remove: true } } }).coverId).toBeNull();
  expect(applyEdit(base, {}, new Map([['b', 'turned']])).coverId).toBe('turned');
});

const after = (start, ...edits) => edits.reduce((revision, edit) => applyEdit(revision, edit), start);
const remove = (id) => ({ figures: { [id]: { remove: true } } });
const restore = (id) => ({ restoreParts: [id] });

it('moves a photo far, to the side of the text where its new neighbours are', () => {
  const to = (id, position) => applyEdit(base, { figures: { [id]: { position } } }).blocks;
  expect(to('c', 1)).toEqual([text('one'), gallery('c', 'a', 'b'), text('two')]);
  expect(to('c', 2)).toEqual([text('one'), gallery('a', 'c', 'b'), text('two')]);
  expect(to('a', 2)).toEqual([text('one'), gallery('b', 'a'), text('two'), photo('c')]);
  expect(to('a', 99)).toEqual([text('one'), photo('b'), text('two'), gallery('c', 'a')]);
});

it('orders what it is given, and leaves the rest in place', () => {
  const ordered = (...order) => applyEdit(base, { order }).blocks;
  expect(ordered('c', 'b', 'a')).toEqual([text('one'), gallery('c', 'b'), text('two'), photo('a')]);
  expect(ordered('c', 0, 'a', 2, 'b')).toEqual([photo('c'), text('one'), photo('a'), text('two'), photo('b')]);
});

it('brings a photo back between its neighbours after other edits', () => {
  const edits = [remove('b'), { figures: { c: { position: 1 } } }, { texts: { 0: '' } }, restore('b')];
  expect(after(base, ...edits)).toMatchObject({ blocks: [gallery('c', 'a', 'b'), text('two')], coverId: 'b' });
});

it('puts a photo that was removed with no record of its place at the end', () => {
  const old = { ...base, coverId: null, blocks: [photo('b'), text('one')] };
  expect(applyEdit(old, restore('a')).blocks).toEqual([photo('b'), text('one'), photo('a')]);
});

it('is as it was once all that was removed is back, in whatever order', () => {
  const captioned = applyEdit(base, { figures: { a: { caption: 'A' }, b: { alt: 'B' } } });
  const apart = { ...base, blocks: [photo('a'), photo('b'), text('one'), photo('c')] };
  const ids = fc.shuffledSubarray(['a', 'b', 'c']);
  const all = fc.shuffledSubarray(['a', 'b', 'c'], { minLength: 3 });
  fc.assert(
    fc.property(fc.constantFrom(captioned, apart), ids, ids, ids, all, (start, out, back, outAgain, rest) => {
      const edits = [...out.map(remove), ...back.map(restore), ...outAgain.map(remove), ...rest.map(restore)];
      expect(after(start, ...edits)).toEqual(start);
    }),
  );
});

it('keeps the cover and each caption with their photo through any edits', () => {
  const names = ['a', 'b', 'c'];
  const step = fc.record({
    kind: fc.constantFrom('cover', 'uncover', 'caption', 'turn', 'remove', 'restore', 'step', 'position', 'order'),
    name: fc.constantFrom(...names),
    number: fc.integer({ min: 1, max: 4 }),
    order: fc.shuffledSubarray([...names, 0, 1, 2]),
  });
  fc.assert(
    fc.property(fc.array(step, { maxLength: 30, size: 'max' }), (steps) => {
      let revision = { ...base, coverId: null };
      const model = { cover: null, captions: {}, removed: new Set() };
      const idOf = (name) => revision.parts.find((one) => one.name === name)?.id ?? name;
      for (const { kind, name, number, order } of steps) {
        const id = idOf(name);
        const edit = {
          cover: { coverId: id },
          uncover: { coverId: null },
          caption: { figures: { [id]: { caption: `${name}${number}` } } },
          turn: {},
          remove: remove(id),
          restore: restore(id),
          step: { move: { id, by: number % 2 ? 1 : -1 } },
          position: { figures: { [id]: { position: number } } },
          order: { order: order.map(idOf) },
        }[kind];
        revision = applyEdit(revision, edit, new Map(kind === 'turn' ? [[id, `${id}+`]] : []));
        if (kind === 'cover' || kind === 'uncover') model.cover = kind === 'cover' ? name : null;
        if (kind === 'caption') model.captions[name] = `${name}${number}`;
        if (kind === 'remove') model.removed.add(name);
        if (kind === 'restore') model.removed.delete(name);

        const shown = names.filter((one) => !model.removed.has(one));
        const figures = figuresOf(revision.blocks);
        expect(revision.coverId).toBe(shown.includes(model.cover) ? idOf(model.cover) : null);
        expect(figures.toSorted((one, other) => one.id.localeCompare(other.id))).toEqual(
          shown.map((one) => ({ id: idOf(one), caption: model.captions[one] ?? null, alt: null })),
        );
        expect(revision.blocks.filter((block) => block.kind === 'text')).toHaveLength(2);
        if (kind === 'position' && shown.includes(name))
          expect(figures[Math.min(number, shown.length) - 1].id).toBe(id);
      }
    }),
  );
});

it('brings back a picture and trimmed text, and offers a file', () => {
  const edited = applyEdit(base, { restoreParts: ['logo'], restoreTrimmed: [0], files: { gpx: true } });
  expect(edited.blocks.slice(3)).toEqual([
    gallery('c', 'logo'),
    text('Ana'),
    { kind: 'file', id: 'gpx', name: 'gpx', bytes: 1 },
  ]);
  expect(edited.trimmed).toEqual([]);
});

it('never offers an original as a file, shows a photo twice or forgets an attachment', () => {
  const id = fc.constantFrom('a', 'b', 'c', 'logo', 'gpx', 'nothing');
  const edit = fc.record(
    {
      move: fc.record({ id, by: fc.constantFrom(-1, 1) }),
      figures: fc.dictionary(id, fc.record({ remove: fc.boolean() })),
      files: fc.dictionary(id, fc.boolean()),
      restoreParts: fc.array(id),
      coverId: id,
    },
    { requiredKeys: [] },
  );
  fc.assert(
    fc.property(fc.array(edit), (edits) => {
      const { blocks, parts, coverId } = edits.reduce((revision, one) => applyEdit(revision, one), base);
      const shown = figuresOf(blocks).map((one) => one.id);
      expect(shown).toEqual([...new Set(shown)].filter((one) => one !== 'gpx' && one !== 'nothing'));
      expect([[], ['gpx']]).toContainEqual(blocks.flatMap((block) => (block.kind === 'file' ? block.id : [])));
      expect(parts.map((one) => one.id)).toEqual(base.parts.map((one) => one.id));
      expect([null, ...shown]).toContain(coverId);
    }),
  );
});
