import { type Blog, postPath } from '#libs/blogs';
import { type Frequency, readerTranslation } from '#libs/subscribers';
import { button, heading, link, note, paragraph } from '../layout/sections.js';
import { thumbnails } from '../layout/thumbnails.js';
import { shortenLine } from '../layout/format.js';
import { postHeading } from './digest-sections.js';
import type { DigestPosts } from './digest-post-loader.js';
import type { SubscriberMailContent } from './subscriber-mail.js';

/** It may reach someone who never asked, so it holds nothing of the blog but its title, and nothing that was typed. */
export function confirmationContent(blog: Blog, frequency: Frequency, url: string): SubscriberMailContent {
  const words = readerTranslation(blog.language);
  return {
    subject: `${blog.title}: ${words.confirmTitle}`,
    label: words.confirmTitle,
    preheader: words.invitation,
    sections: [
      heading(blog.title, `${words.invitation} · ${words[frequency]}`),
      paragraph(words.promise),
      button(words.confirm, url),
      note(words.ignore),
    ],
  };
}

export function pausedContent(blog: Blog, blogUrl: string): SubscriberMailContent {
  const words = readerTranslation(blog.language);
  return {
    subject: `${blog.title}: ${words.paused}`,
    label: words.paused,
    preheader: words.newPassword,
    sections: [heading(blog.title), paragraph(words.newPassword), button(words.subscribe, `${blogUrl}subscribe/`)],
  };
}

export function digestContent(blog: Blog, blogUrl: string, { posts, total }: DigestPosts): SubscriberMailContent {
  const words = readerTranslation(blog.language);
  const locales = [blog.language === 'en' ? 'en-GB' : blog.language, 'en-GB'];
  const dates = new Intl.DateTimeFormat(locales, { dateStyle: 'long', timeZone: blog.timeZone });
  const summaries = posts.map(({ post }) => post.summary);
  const titles = posts.map(({ post }) => post.title).filter(Boolean);
  const shown = posts.flatMap(({ post, pictures }, index) => {
    const url = blogUrl + postPath(post.slug);
    const rows = thumbnails(pictures);
    return [
      postHeading(post.title, url, [dates.format(post.datedAt), post.authorName].filter(Boolean).join(' · ')),
      rows && { ...rows, text: pictures.flatMap(({ caption }) => caption || []).join('\n') },
      summaries[index] ? paragraph(summaries[index]) : null,
      link(words.seePost, url),
    ];
  });
  return {
    subject: shortenLine(`${blog.title}: ${titles.join(' · ') || words.newPosts}`, 120),
    label: words.newPosts,
    preheader: summaries.find(Boolean) ?? words.newPosts,
    sections: [
      heading(blog.title),
      ...shown,
      total > posts.length && button(`${words.more} (+${total - posts.length})`, blogUrl),
    ],
  };
}
