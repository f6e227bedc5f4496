import { createRequire } from 'node:module';
import type sanitizeHtml from 'sanitize-html';
import { safeHref } from './links.js';

export const LINK_REL = 'noopener noreferrer';

const BLOCKS = ['p', 'br', 'hr', 'h2', 'h3', 'h4', 'ul', 'ol', 'li', 'blockquote', 'pre'];
const EMPHASIS = ['strong', 'em', 'u', 's', 'sub', 'sup', 'code', 'a'];

const ALLOW_LIST: sanitizeHtml.IOptions = {
  allowedTags: [...BLOCKS, ...EMPHASIS],
  allowedAttributes: { a: ['href', 'rel'], ol: ['start'] },
  allowedSchemes: ['http', 'https', 'mailto', 'tel'],
  allowProtocolRelative: false,
  nonTextTags: ['script', 'style', 'title', 'textarea', 'option', 'template', 'iframe', 'svg', 'math', 'xmp'],
  parseStyleAttributes: false,
  nestingLimit: 40,
  exclusiveFilter: ({ tag, attribs }) => tag === 'a' && !attribs.href && 'excludeTag',
  transformTags: {
    b: 'strong',
    i: 'em',
    strike: 's',
    del: 's',
    h1: 'h2',
    h5: 'h4',
    h6: 'h4',
    a: (_, { href }): sanitizeHtml.Tag => {
      const safe = safeHref(href);
      return { tagName: 'a', attribs: safe ? { href: safe, rel: LINK_REL } : {} };
    },
    ol: (tagName, { start = '' }): sanitizeHtml.Tag => ({ tagName, attribs: /^\d{1,6}$/.test(start) ? { start } : {} }),
  },
};

let clean: typeof sanitizeHtml | undefined;

/** Keeps paragraphs, emphasis, lists, quotations and links. Nothing that runs, loads or styles gets through. */
export function sanitise(html: string): string {
  // Loaded on first use, since it brings a CSS parser, and most processes never call it.
  clean ??= createRequire(import.meta.url)('sanitize-html') as typeof sanitizeHtml;
  return clean(html.replaceAll('\0', ''), ALLOW_LIST);
}
