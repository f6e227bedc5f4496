import type { Inspection } from '#apps/parser';
import { inEnglish } from '#libs/i18n';
import { privateDetailsIn } from '#libs/private-details';
import { htmlToText } from '#libs/rendering';

export function inspectionAsJson(file: string, { draft, empty, report }: Inspection): string {
  const { subject, sender, title, tags, categories, slug, excerpt, publishAt, mustReview, isPage } = draft;
  return JSON.stringify({
    file,
    subject,
    sender,
    title,
    tags,
    text: draft.blocks.flatMap((block) => (block.kind === 'text' ? [htmlToText(block.html)] : [])).join('\n\n'),
    parts: draft.parts.map(({ name, type, bytes, role, reason }) => ({
      name,
      type,
      bytes,
      role,
      reason: reason && inEnglish(reason),
    })),
    automatic: draft.automatic !== null,
    error: null,
    empty,
    categories,
    slug,
    excerpt,
    publishAt,
    mustReview,
    isPage,
    trimmed: draft.trimmed.map(({ reason, html }) => ({ reason: inEnglish(reason), text: htmlToText(html) })),
    remarks: draft.remarks.map((remark) => inEnglish(remark)),
    privateDetails: privateDetailsIn(draft).map(({ kind, text, places }) => ({ kind, text, places })),
    bounced: report?.recipients ?? [],
  });
}

export function failureAsJson(file: string, error: string): string {
  return JSON.stringify({
    file,
    subject: null,
    sender: null,
    title: null,
    tags: [],
    text: null,
    parts: [],
    automatic: false,
    error,
  });
}
