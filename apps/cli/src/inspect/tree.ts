import type { Inspection } from '#apps/parser';
import { inEnglish } from '#libs/i18n';
import type { MimePart } from '#libs/mime';
import { NOTICE_TOKEN_OR_START } from '#libs/tokens';

/** The MIME tree, with what became of each part. */
export function formatMimeTree(part: MimePart, parts: Inspection['parts'], withHeaders: boolean): string[] {
  const children = part.kind === 'file' ? [] : part.children;
  const names = new Set(withHeaders ? part.headers.fields.map(({ name }) => name) : []);
  const headers = [...names].flatMap((name) =>
    part.headers.all(name).map((value) => `${name}: ${value.replace(NOTICE_TOKEN_OR_START, '[removed]')}`),
  );
  return [
    describe(part, parts),
    ...headers.map((header) => `${children.length > 0 ? '│' : ' '}    ${header}`),
    ...children.flatMap((child, index) => {
      const [first, rest] = index === children.length - 1 ? ['└─ ', '   '] : ['├─ ', '│  '];
      return formatMimeTree(child, parts, withHeaders).map((line, row) => (row === 0 ? first : rest) + line);
    }),
  ];
}

function describe(part: MimePart, parts: Inspection['parts']): string {
  if (part.kind === 'group') return part.type;
  if (part.kind === 'mail') return `${part.type} → attached mail`;
  if (part.kind === 'text') return `${part.type}, ${part.text.length.toLocaleString('en')} characters → body`;
  const { type, size, bytes } = part.content;
  const listed = parts.get(part);
  const facts = [
    type === part.type ? type : `${type} (declared ${part.type})`,
    listed?.name,
    size && `${size.width}×${size.height}`,
    `${bytes.toLocaleString('en')} bytes`,
  ];
  return `${facts.filter(Boolean).join(', ')} → ${listed?.role ?? 'body'}${listed?.reason ? `: ${inEnglish(listed.reason)}` : ''}`;
}
