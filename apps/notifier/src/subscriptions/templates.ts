import { type Blog, postPath } from '#libs/blogs';
import type { Translator } from '#libs/i18n';
import type { Frequency } from '#libs/subscribers';
import { button, heading, link, note, paragraph } from '../layout/sections.js';
import { type Thumbnail, thumbnails } from '../layout/thumbnails.js';
import { shortenLine } from '../layout/format.js';
import { postHeading } from './digest-sections.js';
import type { DigestPosts } from './digest-post-loader.js';
import type { SubscriberMailContent } from './subscriber-mail.js';

/** It may reach someone who never asked, so it holds nothing of the blog but its title, and nothing that was typed. */
export function confirmationContent(
  t: Translator,
  blog: Blog,
  frequency: Frequency,
  url: string,
): SubscriberMailContent {
  return {
    subject: `${blog.title}: ${t('subscription.confirmTitle')}`,
    label: t('subscription.confirmTitle'),
    preheader: t('subscription.invitation'),
    sections: [
      heading(blog.title, `${t('subscription.invitation')} · ${t(`subscription.${frequency}`)}`),
      paragraph(t('subscription.promise')),
      button(t('subscription.confirm'), url),
      note(t('subscription.ignore')),
    ],
  };
}

export function pausedContent(t: Translator, blog: Blog, resumeUrl: string): SubscriberMailContent {
  return {
    subject: `${blog.title}: ${t('subscription.paused')}`,
    label: t('subscription.paused'),
    preheader: t('subscription.pausedHint'),
    sections: [
      heading(blog.title),
      paragraph(t('subscription.pausedHint')),
      button(t('subscription.resumeButton'), resumeUrl),
    ],
  };
}

export function digestContent(
  t: Translator,
  blog: Blog,
  blogUrl: string,
  { posts, total }: DigestPosts,
): SubscriberMailContent {
  const summaries = posts.map(({ post }) => post.summary);
  const titles = posts.map(({ post }) => post.title).filter(Boolean);
  const shown = posts.flatMap(({ post, pictures }, index) => {
    const url = blogUrl + postPath(post.slug);
    const rows = thumbnails(pictures);
    return [
      postHeading(post.title, url, [t.date(post.datedAt), post.authorName].filter(Boolean).join(' · ')),
      rows && { ...rows, text: pictures.flatMap(textLine).join('\n') },
      summaries[index] ? paragraph(summaries[index]) : null,
      link(t('subscription.seePost'), url),
    ];
  });
  return {
    subject: shortenLine(`${blog.title}: ${titles.join(' · ') || t('subscription.newPosts')}`, 120),
    label: t('subscription.newPosts'),
    preheader: summaries.find(Boolean) ?? t('subscription.newPosts'),
    sections: [
      heading(blog.title),
      ...shown,
      total > posts.length && button(`${t('subscription.more')} (+${total - posts.length})`, blogUrl),
    ],
  };
}

function textLine({ playLabel, caption }: Thumbnail): string | [] {
  return [playLabel && `[${playLabel}]`, caption].filter(Boolean).join(' ') || [];
}
