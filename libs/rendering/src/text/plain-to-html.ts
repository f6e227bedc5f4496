import { escapeHtml } from '../html.js';
import { splitAtLinks } from './links.js';
import { LINK_REL } from './sanitise.js';

/** Empty lines part paragraphs, other line breaks stay, and web addresses become links. */
export function plainToHtml(text: string): string {
  return text
    .replace(/[\0-\x08\x0b\x0c\x0e-\x1f]/g, '')
    .split(/\r\n|\r|\n/)
    .map((line) => line.trim())
    .join('\n')
    .trim()
    .split(/\n{2,}/)
    .filter(Boolean)
    .map((paragraph) => `<p>${linked(paragraph).replaceAll('\n', '<br />')}</p>`)
    .join('');
}

function linked(text: string): string {
  return splitAtLinks(text)
    .map(({ text, href }) =>
      href ? `<a href="${escapeHtml(href)}" rel="${LINK_REL}">${escapeHtml(text)}</a>` : escapeHtml(text),
    )
    .join('');
}
