import fc from 'fast-check';
import { type DefaultTreeAdapterTypes, parseFragment } from 'parse5';

const TAGS =
  'a p b ol li pre img script style svg math iframe noscript textarea title template table form object xmp base meta plaintext'.split(
    ' ',
  );
const ADDRESSES = [
  'javascript:alert(1)',
  ' JaVa\tScRiPt:alert(1)',
  '&#106;avascript:alert(1)',
  'data:text/html,<script>',
  'vbscript:x',
  '//example.org',
  '/\\example.org',
  'https://example.org/"onclick="x',
  "https://example.org/'><script>",
];
const SCRAPS = [
  '<',
  '>',
  '"',
  "'",
  '<!--',
  '-->',
  '<![CDATA[',
  ']]>',
  '</',
  '/>',
  '&lt;script&gt;',
  '&',
  '\0',
  '\n',
  'alert(1)',
  '+ADw-script+AD4-',
];

const tag = fc.constantFrom(...TAGS);
const address = fc.constantFrom(...ADDRESSES);
const attribute = fc
  .tuple(
    fc.constantFrom('href', 'src', 'onclick', 'onerror', 'style', 'start', 'alt', 'xlink:href', 'srcdoc'),
    fc.constantFrom('"', "'", ''),
    address,
  )
  .map(([name, quote, value]) => ` ${name}=${quote}${value}${quote}`);

/** Tags, attributes and scraps of markup in any order. */
export const hostileHtml = fc
  .array(
    fc.oneof(
      fc
        .tuple(tag, fc.array(attribute, { maxLength: 2 }))
        .map(([name, attributes]) => `<${name}${attributes.join('')}>`),
      address.map((value) => `<a href="${value}">link`),
      tag.map((name) => `</${name}>`),
      fc.constantFrom(...SCRAPS, ...ADDRESSES),
      fc.string(),
    ),
    { maxLength: 25, size: 'max' },
  )
  .map((pieces) => pieces.join(''));

/** What a browser's parser finds in this HTML besides text, harmless elements and links to the web. */
export function unsafeIn(html: string): string[] {
  function visit(node: DefaultTreeAdapterTypes.ChildNode): string[] {
    if (!('tagName' in node)) return node.nodeName === '#text' ? [] : [node.nodeName];
    const harmless = /^(p|br|hr|h[234]|[uo]l|li|blockquote|pre|strong|em|u|s|su[bp]|code|a)$/.test(node.tagName);
    const attributes = node.attrs.filter(({ name, value }) =>
      name === 'href' ? !/^(https?|mailto|tel):/.test(value) : name !== 'rel' && name !== 'start',
    );
    return [
      ...(harmless ? [] : [node.tagName]),
      ...attributes.map(({ name, value }) => `${name}=${value}`),
      ...node.childNodes.flatMap(visit),
    ];
  }
  return parseFragment(html).childNodes.flatMap(visit);
}
