import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { parse, parseFragment, serialize } from 'parse5';
import { beforeAll, expect, it } from 'vitest';
import { escapeHtml, sanitise } from '#libs/rendering';
import { attempt, postMaker, TEMPLATE_TEXT, text } from './outgoing-posts.js';
import { siteWith } from './sites.js';

interface Generator {
  generator: string;
  /** A site whose pages put the escaped title in `<h1>` and the content in `<main>`. */
  files: Record<string, string>;
  /** Builds it, and gives the folder of the result, in which a post is `posts/SLUG/index.html`. */
  build(folder: string): Promise<string>;
}

const FRAGMENTS = [
  ...'*_`~#>-+=|\\[]()!{}%:$&<^',
  '{{',
  '}}',
  '{%',
  '{{<',
  '1.',
  '&amp;',
  '```',
  'a',
  'word',
  '東京',
  '。',
  ' ',
  ' ',
];
const words = fc
  .array(fc.constantFrom(...FRAGMENTS), { minLength: 1, maxLength: 5 })
  .map((parts) => escapeHtml(parts.join('')));
const within = (tags: string[], content: fc.Arbitrary<string>) =>
  fc.tuple(fc.constantFrom(...tags), content).map(([tag, inner]) => `<${tag}>${inner}</${tag.split(' ')[0]}>`);
const several = (part: fc.Arbitrary<string>) =>
  fc.array(part, { minLength: 1, maxLength: 4 }).map((parts) => parts.join(''));
const styled = (inner: fc.Arbitrary<string>) =>
  several(
    fc.oneof(
      words,
      fc.constant('<br>'),
      within(['strong', 'em', 's', 'code', 'a href="https://example.org/{{a}}_(b)"'], inner),
    ),
  );
const paragraph = within(['p', 'p', 'h2', 'pre'], styled(styled(words)));
const markup = several(
  fc.oneof(paragraph, within(['blockquote'], paragraph), within(['ul', 'ol'], several(within(['li'], paragraph)))),
);

function elements(node, name: string) {
  return (node.childNodes ?? []).flatMap((child) => (child.tagName === name ? [child] : elements(child, name)));
}
const textOf = (node): string => node.value ?? (node.childNodes ?? []).map(textOf).join('');
const attribute = (node, name: string): string => node.attrs.find((candidate) => candidate.name === name)?.value;

/** What must hold of the Markdown folder once a real generator has built it. */
export function itBuildsWith({ generator, files, build }: Generator): void {
  const make = postMaker();
  const samples = fc.sample(markup, 150).map(sanitise);
  const title = `"${TEMPLATE_TEXT}": \\ \u0085 🚋`;
  let built: string;
  const pageOf = (slug: string) => parse(readFileSync(join(built, 'posts', slug, 'index.html'), 'utf8'));
  const mainOf = (slug: string) => elements(pageOf(slug), 'main')[0];

  beforeAll(async () => {
    const folder = siteWith(files);
    const target = make.open('markdown', { folder, generator });
    const photo = await make.photo({ alt: TEMPLATE_TEXT, caption: TEMPLATE_TEXT });
    const [gallery, video] = [[await make.photo({ alt: ALT }), await make.photo()], await make.video()];
    const attachments = [
      await make.file('{{< x >}}.md', `---\n---\n${TEMPLATE_TEXT}`),
      await make.file('Guia.pdf', '%PDF'),
    ];
    const code = {
      kind: 'text' as const,
      html: `<pre>${escapeHtml(TEMPLATE_TEXT)}</pre><p><code>${escapeHtml(TEMPLATE_TEXT)}</code></p>`,
    };
    const posts = [
      {
        slug: 'tags',
        title,
        excerpt: title,
        tags: ['{{< x >}}'],
        blocks: [text(TEMPLATE_TEXT), code, { kind: 'photo', photo }],
      },
      {
        slug: '東京',
        coverId: video.id,
        blocks: [{ kind: 'gallery', photos: gallery }, { kind: 'video', video }, ...attachments],
      },
      { slug: 'styles', blocks: [{ kind: 'text', html: STYLES }] },
      ...samples.map((html, index) => ({ slug: `sample-${index}`, blocks: [{ kind: 'text', html }] })),
    ];
    for (const post of posts) await target.publish(make.post(post), attempt());
    built = await build(folder);
  });

  it("shows an author's template tags and shortcodes as text, in a title, a paragraph, code, a caption and alt text", () => {
    expect(textOf(elements(pageOf('tags'), 'h1')[0])).toBe(title);
    expect(textOf(mainOf('tags')).split(TEMPLATE_TEXT)).toHaveLength(5);
    expect(elements(mainOf('tags'), 'img').map((image) => attribute(image, 'alt'))).toEqual([
      expect.stringMatching(/nowhere.*include nowhere.html.*times: 7/),
    ]);
  });

  it('serves every photo, video and file that a page names', () => {
    const images = elements(mainOf('東京'), 'img').map((image) => attribute(image, 'src'));
    const links = elements(mainOf('東京'), 'a').map((link) => attribute(link, 'href'));
    expect(attribute(elements(mainOf('東京'), 'img')[0], 'alt')).toBe(ALT);
    expect([images.length, links.length]).toEqual([3, 3]);
    const page = join(built, 'posts/東京/index.html');
    const paths = [...images, ...links].map((url) => join(url.startsWith('/') ? built : dirname(page), decodeURI(url)));
    expect(paths.filter((path) => !existsSync(path))).toEqual([]);
  });

  it('keeps emphasis, links, lists and quotations', () => {
    const html = serialize(mainOf('styles'))
      .replace(/ (id|class)="[^"]*"/g, '')
      .replace(/\s*\n\s*/g, '');
    expect(html.replace(/(<\/?)del>/g, '$1s>')).toBe(STYLES);
  });

  it('keeps every character of any text, and adds none', () => {
    const characters = (node) => textOf(node).replace(/\s/g, '');
    samples.forEach((html, index) =>
      expect.soft(characters(mainOf(`sample-${index}`)), html).toBe(characters(parseFragment(html))),
    );
  });
}

const ALT = 'Fish & chips (#1), $5!';

const STYLES =
  '<h2>Day 1</h2><p><strong>Bold!</strong> and <em>slanted</em>, <s>struck</s>, <code>a &lt; b</code><br>' +
  '東京は<strong>大きい</strong>。<a href="https://example.org/a?b=1&amp;c=2">A <em>link</em></a></p>' +
  '<ol><li>One</li><li>Two</li></ol><blockquote><p>Said</p></blockquote><ul><li>Point</li></ul><hr>';
