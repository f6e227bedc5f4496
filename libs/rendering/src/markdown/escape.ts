// Site generators expand `{{…}}`, `{%…%}` and `{#…#}` before they read the Markdown, so a backslash would not stop them.
// An entity does, and it also stands in where kramdown, which Jekyll uses, knows no backslash escape.
const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '{': '&#123;',
  '}': '&#125;',
  '~': '&#126;',
  '|': '&#124;',
  ']': '&#93;',
  $: '&#36;',
  '^': '&#94;',
  '\\': '&#92;',
};

/** Text that no Markdown reader and no template engine takes for anything else, in the middle of a line. */
export function escapeText(text: string): string {
  return text.replace(/\S+/g, (word) => {
    const escaped = word.replace(/[&<>{}~|$^\\`*_[\]#]/g, escapeCharacter);
    // A reader that makes links of bare URLs would take the escapes in one for part of it.
    return escaped === word ? word : escaped.replace(/:(?=\/\/)|(?<=www)\./gi, entityFor);
  });
}

/** Older generators show an escape in alt text as it is written, so there only what must be is escaped. */
export function escapeAlt(text: string): string {
  return text.replace(/[<{~|\\`*_[\]]|&(?=#?\w+;)|\$(?=\$)|^\^/g, escapeCharacter);
}

function escapeCharacter(character: string): string {
  return ENTITIES[character] ?? `\\${character}`;
}

/** What is harmless within a line may, at its start, open a list, underline a heading or define a term. */
export function escapeLineStart(line: string): string {
  return line.replace(/^[-+=:]/, entityFor).replace(/^(\d+)([.)])(?=\s|$)/, '$1\\$2');
}

export function escapeUrl(url: string): string {
  const encode = (character: string): string =>
    [...Buffer.from(character)].map((byte) => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`).join('');
  return url.replace(/[\s\p{Cc}"'`()<>{}|\\]/gu, encode).replace(/&(?=#?\w+;)/g, '&amp;');
}

/** Entities mean nothing inside Markdown's code, so code that holds one of these has to be written as plain text. */
export function wouldBeExpanded(code: string): boolean {
  return /\{[{%#:]|<!--|# more/.test(code);
}

function entityFor(character: string): string {
  return `&#${character.charCodeAt(0)};`;
}
