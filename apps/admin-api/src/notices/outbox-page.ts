import { createHash } from 'node:crypto';
import type { Page } from '#libs/database';
import type { Notice } from '#libs/notices';
import { html, type Html, splitAtLinks, trusted } from '#libs/rendering';

export interface OpenedNotice {
  notice: Notice;
  from: string;
  /** With its pictures as `data:` URIs. */
  html: string | null;
  text: string;
}

interface Outbox {
  base: string;
  cursor: string | undefined;
  listed: Page<Notice>;
  opened: OpenedNotice | undefined;
}

const STYLE = `
:root { color-scheme: light dark; --line: #8884; --quiet: color-mix(in srgb, CanvasText 65%, Canvas); }
* { box-sizing: border-box; }
body { margin: 0; height: 100vh; display: grid; grid-template-columns: 21rem minmax(0, 1fr); font: 15px/1.45 system-ui, sans-serif; overflow-wrap: anywhere; }
h1, h2, p { margin: 0; }
h1, h2 { font-size: 1.15rem; }
a { color: inherit; }
nav { overflow-y: auto; border-right: 1px solid var(--line); }
header, nav > a { display: block; padding: .85rem 1.1rem; border-bottom: 1px solid var(--line); }
nav > a { text-decoration: none; }
nav > a:hover, nav > a[aria-current] { background: #8882; }
nav b { display: block; font-weight: 600; }
header p, small, summary { color: var(--quiet); font-size: .85rem; }
main { display: flex; flex-direction: column; overflow-y: auto; }
main > p { margin: auto; padding: 2rem; color: var(--quiet); }
iframe { flex: 1; min-height: 70vh; width: 100%; border: 0; }
summary { cursor: pointer; }
pre { margin: 0; padding: 1rem 1.1rem; white-space: pre-wrap; }
@media (max-width: 46rem) { body { height: auto; display: flex; flex-direction: column-reverse; } nav { border: 0; } }`;

/** Reloads only when the list has changed, so that a notice can be read in peace. It outlasts a restart of Mailroll. */
const SCRIPT = `
const { url, version } = document.currentScript.dataset;
setInterval(async () => {
  const response = await fetch(url).catch(() => null);
  if (response?.ok && (await response.text()) !== version) location.reload();
}, 2000);`;

export const OUTBOX_SCRIPT_HASH = `sha256-${createHash('sha256').update(SCRIPT).digest('base64')}`;

/** Differs whenever the list does. A notice that was held back may arrive below the first. */
export function outboxVersion({ items }: Page<Notice>): string {
  return createHash('sha256')
    .update(items.map(({ id }) => id).join())
    .digest('hex');
}

export function outboxPage({ base, cursor, listed, opened }: Outbox): Html {
  const query = cursor ? `?cursor=${cursor}` : '';
  const rows = listed.items.map(
    ({ id, subject, recipient, finishedAt }) =>
      html`<a href="${base}/${id}${query}"${id === opened?.notice.id && html` aria-current="page"`}><b dir="auto">${subject}</b><small>${recipient} · ${timeOf(finishedAt)}</small></a>`,
  );
  return html`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
${!opened && html`<noscript><meta http-equiv="refresh" content="3"></noscript>`}
<title>Outbox · Mailroll</title>
<style>${trusted(STYLE)}</style>
<nav aria-label="Notices">
<header><h1><a href="${base}" style="text-decoration:none">Outbox</a></h1><p>This mail has not left the machine. Set SMTP_URL, and it goes to your inbox.</p></header>
${rows}
${listed.next && html`<a href="${base}?cursor=${listed.next}">Older notices</a>`}
</nav>
<main>${opened ? message(base, opened) : html`<p>Nothing yet. Notices show here as they are written.</p>`}</main>
<script data-url="${base}/version${query}" data-version="${outboxVersion(listed)}">${trusted(SCRIPT)}</script>
</html>
`;
}

function message(base: string, { notice, from, html: markup, text }: OpenedNotice): Html {
  const plain = html`<pre>${splitAtLinks(text).map(({ text, href }) => (href ? html`<a href="${href}">${text}</a>` : text))}</pre>`;
  // The review page refuses to be framed, so links open a tab, as they do from a mail app.
  const framed = markup?.replace('<head>', '<head><base target="_blank">');
  return html`<header>
<h2 dir="auto">${notice.subject}</h2>
<p>From ${from} to ${notice.recipient} · ${timeOf(notice.finishedAt)} · <a href="${base}/${notice.id}/raw">Save as .eml</a></p>
${framed && html`<details><summary>As plain text</summary>${plain}</details>`}
</header>
${framed ? html`<iframe title="The notice" sandbox="allow-popups allow-popups-to-escape-sandbox" srcdoc="${framed}"></iframe>` : plain}`;
}

function timeOf(time: Date | null): string | undefined {
  return time?.toLocaleString('en-GB', { day: 'numeric', month: 'short', hour: '2-digit', minute: '2-digit' });
}
