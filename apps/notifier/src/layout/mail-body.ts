import { html, trusted } from '#libs/rendering';
import type { OutgoingMail } from '#libs/sending';
import { COLOURS, CONTENT_WIDTH, SANS, styleSheet } from './styles.js';
import type { MailSection, MailSections } from './section.js';
import { layoutTable } from './sections.js';
import { plainText } from './plain.js';

const CARD_WIDTH = CONTENT_WIDTH + 64;

export interface MailBodyInput {
  blogTitle: string;
  /** What kind of notice this is, in a word or three. */
  label: string;
  subject: string;
  /** What an inbox shows after the subject. */
  preheader: string;
  sections: MailSections;
  /** The last line, which a reply quotes. */
  keyLine: string;
  /** A BCP 47 tag, if it is not in English. */
  language?: string;
  direction?: 'ltr' | 'rtl';
}

export function renderMailBody(
  body: MailBodyInput,
  { plain = false } = {},
): Pick<OutgoingMail, 'text' | 'html' | 'attachments'> {
  const sections = body.sections.filter((section): section is MailSection => Boolean(section));
  if (plain) return { text: withCrlf(plainText(sections, body.keyLine)) };
  return {
    text: withCrlf(`${[...sections.map(({ text }) => text), body.keyLine].filter(Boolean).join('\n\n')}\n`),
    html: withCrlf(renderHtml(body, sections)),
    attachments: sections.flatMap(({ attachments: pictures = [] }) => pictures),
  };
}

/** With bare line feeds, nodemailer's quoted-printable breaks short lines too, and the links in them. */
function withCrlf(text: string): string {
  return text.replace(/\r?\n/g, '\r\n');
}

function renderHtml(body: MailBodyInput, sections: MailSection[]): string {
  const { blogTitle, label, subject, preheader, keyLine, language = 'en', direction = 'ltr' } = body;
  const start = direction === 'rtl' ? 'right' : 'left';
  // Spacing tears joined letters apart.
  const spacing = direction === 'rtl' ? 0 : '.08em';
  const card = html`<tr><td class="card ink" dir="${direction}" style="padding:30px 32px 16px;border-radius:12px;background:${COLOURS.card};color:${COLOURS.ink};${SANS};font-size:16px;line-height:1.5;word-wrap:break-word;overflow-wrap:anywhere">
<p class="accent" style="margin:0 0 8px;font-size:12px;font-weight:600;letter-spacing:${spacing};text-transform:uppercase;color:${COLOURS.accent}">${label}</p>
${sections.map((section) => html`${section.html}\n`)}</td></tr>
<tr><td class="quiet" align="center" style="padding:14px 4px;color:${COLOURS.quiet};${SANS};font-size:12px;line-height:1.6;word-wrap:break-word"><span dir="auto">${blogTitle}</span>${keyLine && html`<br><span style="font-size:10px">${keyLine}</span>`}</td></tr>`;
  // Outlook for Windows knows no max-width, so it alone gets a table of a fixed one.
  const page = html`<tr><td class="page" align="center" style="padding:24px 12px;background:${COLOURS.page}">
<!--[if mso]><table role="presentation" width="${CARD_WIDTH}"><tr><td><![endif]-->
${layoutTable(card, `max-width:${CARD_WIDTH}px;text-align:${start}`)}
<!--[if mso]></td></tr></table><![endif]-->
</td></tr>`;
  // Webmail drops the attributes of `html`, so an inner element repeats them.
  return html`<!doctype html>
<html lang="${language}" dir="${direction}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<meta name="referrer" content="no-referrer">
<title>${subject}</title>
<style>${trusted(styleSheet(start))}</style>
</head>
<body style="margin:0;background:${COLOURS.page}">
<div style="display:none;mso-hide:all">${preheader}</div>
<div lang="${language}" dir="${direction}">${layoutTable(page)}</div>
</body>
</html>
`.toString();
}
