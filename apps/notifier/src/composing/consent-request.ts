import type { ActionWord } from '#libs/notices';
import { detailsAdvice, detailsWarning, type PrivateDetail } from '#libs/private-details';
import type { NoticeContext } from '../templates/template.js';
import type { MailSection, MailSections } from '../layout/section.js';
import { button, callout, heading, link, paragraph, replyHint } from '../layout/sections.js';
import { postByline, excerptSections, type ConsentPreview, SUMMARY_ONLY, fullPostSections } from './post-sections.js';

/** A post with its review link and reply commands. The one that will work on the recipient's device comes first. */
export function consentRequest(preview: ConsentPreview, context: NoticeContext, reasons: MailSections): MailSections {
  const { blog, reviewUrl, linksAreLocal, canReply } = context;
  const title = heading(preview.revision.title, postByline(preview, blog.timeZone));
  const why = [
    ...reasons,
    privateDetailsWarning(preview.privateDetails, context),
    preview.plain && { ...paragraph(SUMMARY_ONLY), whole: true },
  ];
  const review = button('Review and publish', reviewUrl);
  const offers: ActionWord[] = ['publish', 'reject'];
  const reply = canReply && { ...replyHint('Or reply with one word: *publish* or *reject*.'), offers };
  if (preview.extent === 'excerpt') return [title, ...why, ...excerptSections(preview), review, reply];
  if (!linksAreLocal || !canReply) return [title, ...why, review, reply, ...fullPostSections(preview)];
  return [
    { ...replyHint('Reply *publish* to put this on the blog, or *reject* to drop it.', { lead: true }), offers },
    title,
    ...why,
    ...fullPostSections(preview),
    link('Review it on the computer that runs Mailroll', reviewUrl),
  ];
}

/** It says what and where, and quotes nothing: a notice is forwarded and quoted more freely than a page. */
function privateDetailsWarning(details: PrivateDetail[], { t }: NoticeContext): MailSection | null {
  if (details.length === 0) return null;
  return { ...callout(t(detailsAdvice(details))), brief: t(detailsWarning(details)), whole: true };
}
