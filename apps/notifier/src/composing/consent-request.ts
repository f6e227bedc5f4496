import type { Translator } from '#libs/i18n';
import { detailsAdvice, detailsWarning, type PrivateDetail } from '#libs/private-details';
import type { NoticeContext } from '../templates/template.js';
import type { MailSection, MailSections } from '../layout/section.js';
import { button, callout, heading, link, paragraph, replyHint } from '../layout/sections.js';
import { postByline, excerptSections, type ConsentPreview, fullPostSections } from './post-sections.js';
import { replyOffers } from './reply-buttons.js';
import type { ReplyEffect } from './reply-effect.js';

/** A post with its review link and reply commands. The one that will work on the recipient's device comes first. */
export function consentRequest(
  preview: ConsentPreview,
  context: NoticeContext,
  reasons: MailSections,
  { asks = true } = {},
): MailSections {
  const { blog, t, reviewUrl, linksAreLocal, canReply } = context;
  const title = heading(preview.revision.title, postByline(t, preview, blog.timeZone));
  const why = [
    ...reasons,
    privateDetailsWarning(preview.privateDetails, context),
    preview.plain && { ...paragraph(t('notice.post.summaryOnly')), whole: true },
  ];
  const { effect } = preview;
  const review = button(t('notice.consent.reviewButton', { effect }), reviewUrl);
  const reply = canReply && replyRequest(t, effect, { asks, lead: false });
  if (preview.extent === 'excerpt') return [title, ...why, ...excerptSections(t, preview), review, reply];
  if (!linksAreLocal || !canReply) return [title, ...why, review, reply, ...fullPostSections(t, preview)];
  return [
    replyRequest(t, effect, { asks, lead: true }),
    title,
    ...why,
    ...fullPostSections(t, preview),
    link(t('notice.consent.localLink'), reviewUrl),
  ];
}

function replyRequest(
  t: Translator,
  effect: ReplyEffect,
  { asks, lead }: { asks: boolean; lead: boolean },
): MailSection {
  if (effect === 'submitted')
    return { ...replyHint(t, 'notice.consent.withdrawHint', { lead }), offers: replyOffers(t, ['reject'], effect) };
  const question = asks ? t('notice.consent.question', { effect }) : '';
  // The leading hint refers to the question.
  const hint = lead && asks ? 'notice.consent.leadingReplyHint' : 'notice.consent.replyHint';
  return {
    ...replyHint(t, hint, { values: { effect }, question, lead }),
    offers: replyOffers(t, ['publish', 'reject'], effect),
    asks,
  };
}

/** It says what and where, and quotes nothing: a notice is forwarded and quoted more freely than a page. */
function privateDetailsWarning(details: PrivateDetail[], { t }: NoticeContext): MailSection | null {
  if (details.length === 0) return null;
  return { ...callout(t(detailsAdvice(details))), brief: t(detailsWarning(details)), whole: true };
}
