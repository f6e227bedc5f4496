import { isPrivateBlog, postPath } from '#libs/blogs';
import { HEART, whoWillSee } from '#libs/comments';
import type { Translator } from '#libs/i18n';
import { shownReplyWord } from '#libs/notices';
import { postSummary, type PublishedPost } from '#libs/posts';
import { html } from '#libs/rendering';
import { shortenLine } from '../layout/format.js';
import type { MailSection, MailSections } from '../layout/section.js';
import { button, heading, link, note, paragraph } from '../layout/sections.js';
import type { DigestPosts } from './digest-post-loader.js';
import { pictureRows, postHeading } from './digest-sections.js';
import { pageUrl, type ReaderContext, signingInUrl } from './reader-context.js';
import type { SubscriberMailContent } from './subscriber-mail.js';
import type { WholePost } from './whole-post-loader.js';

/** One post, whole. */
export function postContent(
  context: ReaderContext,
  { post, sections }: WholePost,
  part?: number,
): SubscriberMailContent {
  const { t, audience } = context;
  const url = pageUrl(context, postPath(post.slug));
  return {
    title: numbered(post.title, part),
    label: t('readerMail.newPost'),
    preheader: postSummary(post) || t('readerMail.newPost'),
    audience,
    sections: [
      heading(post.title, bylineOf(t, post)),
      audience && note(`${t('readerMail.replyHint')} ${whoWillSee(t, context.blog.visibility, audience)}`),
      ...sections,
      audience && commentButtons(t),
      url && link(t('subscription.seePost'), url),
      ...commentingNotes(context, postPath(post.slug)),
    ],
  };
}

/** Each post by its first words and photos. */
export function digestContent(context: ReaderContext, { posts, total }: DigestPosts): SubscriberMailContent {
  const { t } = context;
  const entries = posts.map(({ post, pictures }) => {
    const summary = post.summary();
    return { post, summary, sections: [pictureRows(pictures), summary && paragraph(summary)] };
  });
  const [content, home] = [
    severalPosts(context, entries, entries.find(({ summary }) => summary)?.summary),
    pageUrl(context),
  ];
  if (home && total > posts.length)
    content.sections.push(button(`${t('subscription.more')} (+${total - posts.length})`, home));
  content.sections.push(...commentingNotes(context));
  return content;
}

/** For a reader who cannot open the blog, and so gets each post whole. */
export function wholeDigestContent(context: ReaderContext, posts: WholePost[], part?: number): SubscriberMailContent {
  const content = severalPosts(context, posts, posts.map(({ post }) => postSummary(post)).find(Boolean));
  return {
    ...content,
    title: numbered(content.title, part),
    sections: [...content.sections, ...commentingNotes(context)],
  };
}

interface Entry {
  post: Pick<PublishedPost, 'id' | 'slug' | 'title' | 'datedAt' | 'authorName'>;
  sections: MailSections;
}

function severalPosts(context: ReaderContext, entries: Entry[], summary: string | undefined): SubscriberMailContent {
  const { blog, t, audience } = context;
  const shown = entries.flatMap(({ post, sections }) => {
    const url = pageUrl(context, postPath(post.slug));
    return [
      postHeading(post.title, url, bylineOf(t, post)),
      ...sections,
      url && link(t('subscription.seePost'), url),
      audience && commentButtons(t, post),
    ];
  });
  return {
    title:
      entries
        .map(({ post }) => post.title)
        .filter(Boolean)
        .join(' · ') || t('subscription.newPosts'),
    label: t('subscription.newPosts'),
    preheader: summary ?? t('subscription.newPosts'),
    audience,
    sections: [
      heading(blog.title),
      audience && note(`${t('readerMail.digestHint')} ${whoWillSee(t, blog.visibility, audience)}`),
      ...shown,
    ],
  };
}

function commentButtons(t: Translator, post?: Entry['post']): MailSection {
  const offers = [
    { label: t('readerMail.heartButton'), command: HEART, post },
    { label: t('readerMail.commentButton'), command: '', post },
  ];
  return { html: html``, text: '', offers };
}

function commentingNotes(context: ReaderContext, path = ''): MailSections {
  const { blog, t, audience } = context;
  const url = signingInUrl(context, path);
  return [
    url && !isPrivateBlog(blog) && link(t('comment.signInLink'), url),
    audience &&
      note(t('readerMail.commentRules', { remove: shownReplyWord(t, 'remove'), erase: shownReplyWord(t, 'erase') })),
    url && note(t('readerMail.doNotForward')),
  ];
}

function bylineOf(t: Translator, { datedAt, authorName }: Entry['post']): string {
  return [t.date(datedAt), authorName].filter(Boolean).join(' · ');
}

function numbered(title: string, part?: number): string {
  return part ? `${shortenLine(title, 80)} (${part})` : title;
}
