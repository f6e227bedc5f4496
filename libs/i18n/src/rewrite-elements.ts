import type { MessageFormatElement } from '@formatjs/icu-messageformat-parser';
import { icuParser } from './libraries.js';

type Rewrite = (element: MessageFormatElement) => MessageFormatElement | MessageFormatElement[];

/** Applies `rewrite` to each text and placeholder of a parsed message, inside plurals and tags too. */
function rewriteElements(elements: MessageFormatElement[], rewrite: Rewrite): MessageFormatElement[] {
  const { TYPE } = icuParser();
  return elements.flatMap((element) => {
    if (element.type === TYPE.tag) return { ...element, children: rewriteElements(element.children, rewrite) };
    if (element.type !== TYPE.plural && element.type !== TYPE.select) return rewrite(element);
    const options = Object.entries(element.options).map(
      ([name, option]) => [name, { value: rewriteElements(option.value, rewrite) }] as const,
    );
    return { ...element, options: Object.fromEntries(options) };
  });
}

/** Keeps a Latin title or address from reordering the right-to-left sentence around it. */
export function isolatePlaceholders(elements: MessageFormatElement[]): MessageFormatElement[] {
  const { TYPE } = icuParser();
  return rewriteElements(elements, (element) =>
    element.type === TYPE.argument
      ? [{ type: TYPE.literal, value: '\u2068' }, element, { type: TYPE.literal, value: '\u2069' }]
      : element,
  );
}

/** Writes every letter in its full-width form, so that an ASCII word that is left did not come from the catalogue. */
export function toPseudoLanguage(elements: MessageFormatElement[]): MessageFormatElement[] {
  const { TYPE } = icuParser();
  const widen = (letter: string): string => String.fromCharCode(letter.charCodeAt(0) + 0xfee0);
  return rewriteElements(elements, (element) =>
    element.type === TYPE.literal ? { ...element, value: element.value.replace(/[A-Za-z]/g, widen) } : element,
  );
}
