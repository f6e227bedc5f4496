import { createHash } from 'node:crypto';
import type { Blog } from '#libs/blogs';
import { html, type HtmlValue, trusted } from '#libs/rendering';
import { RenderedDocument } from '../http/rendered-document.js';
import { DEFAULT_ACCENT, readableAccents } from './accent.js';
import { asset } from './assets.js';
import { localeOf } from './locale.js';
import { lookStyles } from './looks.js';

export type BlogTheme = Pick<Blog, 'title' | 'language' | 'timeZone' | 'look' | 'accentColour' | 'customCss'>;

/** For pages that must not, or cannot, name a blog. */
export const DEFAULT_THEME: BlogTheme = {
  title: 'Mailroll',
  language: 'en',
  timeZone: 'UTC',
  look: 'journal',
  accentColour: null,
  customCss: '',
};

/** Markup and the CSS that sizes its photos. The Content-Security-Policy allows no `style` attribute. */
export interface StyledHtml {
  html: HtmlValue;
  css: string;
}

export interface PageContent {
  /** Null on the home page, which goes by the blog's title. */
  title: string | null;
  /** Where the blog's title leads. */
  home: string | null;
  /** The URL of the blog's own icon, where this page may load it. */
  icon?: string | null;
  /** Under the blog's title. */
  tagline?: string;
  main: HtmlValue;
  /** Inlined after the blog's own, and allowed by its hash. */
  css?: string;
  /** A module, inlined and allowed by its hash. */
  script?: string;
  head?: HtmlValue;
  /** Above the blog's title. */
  banner?: HtmlValue;
  navigation?: HtmlValue;
  footer?: HtmlValue;
  /** Whether search engines may list it. */
  indexed?: boolean;
}

/** A whole page in the blog's theme. Its Content-Security-Policy lets nothing load from other hosts. */
export function renderPage(blog: BlogTheme, page: PageContent): RenderedDocument {
  const name = page.home === null ? blog.title : html`<a href="${page.home}">${blog.title}</a>`;
  const level = page.title === null ? 'h1' : 'p';
  const icon = page.icon && html`<img class="blog-icon" src="${page.icon}" width="192" height="192" alt="">`;
  const title = html`<${level} class="blog-title">${icon}<bdi>${name}</bdi></${level}>`;
  const body = html`${page.banner}
<header class="masthead">
${page.tagline ? html`<hgroup>${title}<p class="tagline"><bdi>${page.tagline}</bdi></p></hgroup>` : title}
${page.navigation}
</header>
<main>
${page.main}
</main>
${page.footer && html`<footer class="colophon">${page.footer}</footer>`}`;
  return renderDocument(blog, {
    ...page,
    css: asset('blog.css') + asset('backdrop.css') + (page.css ?? '') + lookStyles(blog),
    body,
    framed: false,
  });
}

type DocumentContent = Pick<PageContent, 'title' | 'icon' | 'css' | 'script' | 'head' | 'indexed'> & {
  body: HtmlValue;
  framed: boolean;
};

/** A page without the masthead. Only one that is `framed` may be shown inside another site. */
export function renderDocument(blog: BlogTheme, page: DocumentContent): RenderedDocument {
  const accents = readableAccents(blog.accentColour ?? DEFAULT_ACCENT);
  const colours = `:root{--accent:${accents.light}}@media(prefers-color-scheme:dark){:root{--accent:${accents.dark}}}`;
  const css = normaliseLineEnds(`${colours}\n${page.css ?? ''}\n${blog.customCss}`).replace(/<\//g, '<\\/');
  const script = page.script && normaliseLineEnds(page.script);
  const markup = html`<!doctype html>
<html lang="${blog.language}" dir="${localeOf(blog).direction}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${page.title && `${page.title} · `}${blog.title}</title>
${!page.indexed && html`<meta name="robots" content="noindex">`}
${iconLinks(blog, page.icon)}
${page.head}
<style>${trusted(css)}</style>
</head>
<body>
${page.body}
${script && html`<script type="module">${trusted(script)}</script>`}
</body>
</html>
`;
  const policy = [
    "default-src 'none'",
    "img-src 'self' data:",
    "media-src 'self'",
    "font-src 'self' data:",
    "connect-src 'self'",
    `style-src ${cspHash(css)}`,
    `script-src ${script ? cspHash(script) : "'none'"}`,
    "base-uri 'none'",
    "form-action 'self'",
    ...(page.framed ? [] : ["frame-ancestors 'none'"]),
  ];
  return new RenderedDocument(markup.toString(), {
    'content-type': 'text/html; charset=utf-8',
    'content-security-policy': policy.join('; '),
    ...(!page.indexed && { 'x-robots-tag': 'noindex' }),
  });
}

/** A blog without an icon has a ring in its accent colour. */
function iconLinks({ accentColour }: BlogTheme, url: string | null | undefined): HtmlValue {
  if (url) return html`<link rel="icon" type="image/png" href="${url}"><link rel="apple-touch-icon" href="${url}">`;
  const ring = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 8 8"><circle cx="4" cy="4" r="2.6" fill="none" stroke="${accentColour ?? DEFAULT_ACCENT}" stroke-width="1.8"/></svg>`;
  return html`<link rel="icon" href="data:image/svg+xml,${encodeURIComponent(ring)}">`;
}

/** Browsers normalise line ends before they hash an inline style or script. */
function normaliseLineEnds(source: string): string {
  return source.replace(/\r\n?/g, '\n');
}

function cspHash(source: string): string {
  return `'sha256-${createHash('sha256').update(source).digest('base64')}'`;
}
