import { blockItemId, canOfferAsFile, type RevisionContent, toBlockItems } from '#libs/posts';
import { figuresOf } from '#libs/rendering';
import { toDateField } from '../date-time.js';
import { flattenHtml } from '../text/flatten-html.js';
import { editableLinks } from '../text/rewrite-html.js';
import { cleanInput, collapseWhitespace, type FormFields } from './fields.js';

/** What the editor's fields hold for a revision. */
export function editorFields(revision: RevisionContent, timeZone: string): FormFields {
  const { title, tags, excerpt, categories, slug, blocks, parts, datedAt, autoDated } = revision;
  const fields = new Map([
    ['title', title],
    ['tags', tags.join(', ')],
    ['excerpt', excerpt ?? ''],
    ['categories', categories.join(', ')],
    ['slug', slug ?? ''],
    ['date', autoDated ? '' : toDateField(datedAt, timeZone)],
    ['more', ''],
    ['page', revision.isPage ? 'yes' : 'no'],
  ]);
  for (const { id, caption, alt } of figuresOf(blocks)) {
    fields
      .set(`caption.${id}`, caption ?? '')
      .set(`alt.${id}`, alt ?? '')
      .set(`position.${id}`, '');
  }
  for (const [name, value] of fields) fields.set(name, collapseWhitespace(cleanInput(value)));
  blocks.forEach((block, index) => {
    if (block.kind !== 'text') return;
    fields.set(`text.${index}`, cleanInput(flattenHtml(block.html).text));
    editableLinks(block.html).forEach(({ href }, number) => fields.set(`link.${index}.${number}`, href));
  });
  const present = new Set(toBlockItems(blocks).map(blockItemId));
  for (const { id } of parts.filter(canOfferAsFile)) fields.set(`file.${id}`, present.has(id) ? 'yes' : 'no');
  const keys = blocks.flatMap<string | number>((block, index) =>
    block.kind === 'text' ? index : figuresOf([block]).map(({ id }) => id),
  );
  return fields.set('order', keys.join(' '));
}

/** The fields whose value differs from what the editor showed. Only these change the post. */
export function changedFields(sent: FormFields, shown: FormFields): FormFields {
  return new Map([...sent].filter(([name, value]) => shown.has(name) && shown.get(name)?.trim() !== value.trim()));
}

/** The values that are words, and so are worth quoting to whoever typed them. */
export function typedWords(fields: FormFields): string[] {
  return [...fields].flatMap(([name, value]) =>
    /^(order|file|position|page)\b/.test(name) || !value.trim() ? [] : value,
  );
}

/** Sorts a stale form's changes into those whose field nobody else has changed, and the words of the rest. */
export function carryOver(
  changed: FormFields,
  shown: FormFields,
  latest: FormFields,
): { typed: FormFields; unsaved: string[] } {
  const fits = ([name]: [string, string]): boolean => latest.get(name) === shown.get(name);
  const clashing = [...changed].filter((field) => !fits(field) && latest.get(field[0]) !== field[1]);
  return { typed: new Map([...changed].filter(fits)), unsaved: typedWords(new Map(clashing)) };
}
