import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { FastifyReply } from 'fastify';
import { html, type Html, type HtmlValue, trusted } from '#libs/rendering';
import type { Outcome } from '../console-forms.js';
import type { ConsoleUser } from '../console-user.js';

const SECTIONS = {
  '/console': 'Overview',
  '/console/posts': 'Posts',
  '/console/traces': 'Mail',
  '/console/mailboxes': 'Mailboxes',
  '/console/parked': 'Stuck work',
  '/console/blogs': 'Blogs',
  '/api/docs': 'API',
} as const;

export interface ConsolePage {
  title: string;
  section?: (typeof SECTIONS)[keyof typeof SECTIONS];
  outcome?: Outcome | null;
  body: HtmlValue;
}

export const CONSOLE_HEADERS = {
  'cache-control': 'no-store',
  // With `no-referrer`, a browser would send its forms with no origin to check.
  'referrer-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
  'cross-origin-resource-policy': 'same-origin',
  'content-security-policy':
    "default-src 'none'; style-src 'unsafe-inline'; img-src 'self' data:; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
};

let style: string | undefined;

export function sendConsolePage(
  reply: FastifyReply,
  user: ConsoleUser | undefined,
  { title, section, outcome, body }: ConsolePage,
): void {
  style ??= readFileSync(createRequire(import.meta.url).resolve('#admin-assets/console.css'), 'utf8');
  const page = html`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title} · Mailroll</title>
<link rel="icon" href="data:,">
<style>${trusted(style)}</style>
${user && pageHeader(user, section)}
<main${!user && html` class="narrow"`}><h1 dir="auto">${title}</h1>
${outcome && html`<p class="said ${outcome.tone}" role="${outcome.tone === 'bad' ? 'alert' : 'status'}">${outcome.says}</p>`}${body}</main>
</html>
`;
  void reply.headers(CONSOLE_HEADERS).type('text/html; charset=utf-8').send(page.toString());
}

export function consoleForm(
  { formKey, pageKey, here }: ConsoleUser,
  action: string,
  content: Html,
  fields: Record<string, string> = {},
): Html {
  const hidden = Object.entries({ formKey, pageKey, back: here, ...fields }).map(
    ([name, value]) => html`<input type="hidden" name="${name}" value="${value}">`,
  );
  return html`<form method="post" action="/console/${action}">${hidden}${content}</form>`;
}

/** A button that changes something, which a read-only token is not shown. */
export function consoleButton(
  user: ConsoleUser,
  action: string,
  label: string,
  fields?: Record<string, string>,
): Html | false {
  return !user.readOnly && consoleForm(user, action, html`<button>${label}</button>`, fields);
}

/** `links` are each an address and its label. */
export function tabs(label: string, current: string, links: [href: string, label: HtmlValue][]): Html {
  return html`<nav aria-label="${label}">${links.map(([href, text]) => html`<a href="${href}"${href === current && html` aria-current="page"`}>${text}</a>`)}</nav>`;
}

function pageHeader(user: ConsoleUser, current: ConsolePage['section']): Html {
  const who = [user.who, user.blog && `blog ${user.blog.slug}`, user.readOnly && 'read-only'].filter(Boolean);
  return html`<header class="top"><b>Mailroll</b>
<nav aria-label="Console">${Object.entries(SECTIONS).map(([path, label]) => html`<a href="${path}"${label === current && html` aria-current="page"`}>${label}</a>`)}</nav>
${consoleForm(user, 'sign-out', html`<small>${who.join(' · ')}</small> <button class="plain">Sign out</button>`)}</header>`;
}
