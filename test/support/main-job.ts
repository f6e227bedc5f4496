import { expect, vi } from 'vitest';
import { mail } from './mail.js';
import { picture } from './pictures.js';
import type { SmtpSink } from './smtp-sink.js';

/** Sends the review page's form as a browser would, with its hidden fields and one button. */
export async function press(link: string, action: 'publish' | 'reject' | 'unpublish'): Promise<Response> {
  const page = await (await fetch(link)).text();
  const body = new URLSearchParams({ action });
  for (const [input] of page.matchAll(/<input[^>]*type="hidden"[^>]*>/g)) {
    body.set(/name="([^"]*)"/.exec(input)![1]!, /value="([^"]*)"/.exec(input)?.[1] ?? '');
  }
  return fetch(link, { method: 'POST', body, redirect: 'manual' });
}

/** The newest posts of the first blog, each with the URLs of its photos. */
export async function feedOf(webUrl: string): Promise<{ title: string; url: string; photos: string[] }[]> {
  const { items } = await (await fetch(`${webUrl}/feed.json`)).json();
  return items.map(({ title, url, content_html }) => ({
    title,
    url,
    photos: Array.from(content_html.matchAll(/<img[^>]* src="([^"]+)"/g), ([, source]) => source),
  }));
}

/** From a mail to a public photo, by HTTP alone. Links are opened at `webUrl`, whatever the public URL is. */
export async function doTheMainJob({
  deliver,
  sink,
  webUrl,
}: {
  deliver: (raw: Buffer) => Promise<unknown>;
  sink: SmtpSink;
  webUrl: string;
}): Promise<void> {
  const here = (url: string) => webUrl + new URL(url).pathname;
  await deliver(await mail({ subject: 'The main job', text: 'From end to end.', photos: [await picture()] }));
  const notice = await sink.waitFor(({ parsed }) => parsed.subject?.includes('The main job'), 90_000);
  const find = async () => (await feedOf(webUrl)).find(({ title }) => title === 'The main job');
  expect(await find()).toBeUndefined();
  await press(here(/http\S+\/review\/[\w-]+/.exec(notice.parsed.text!)![0]), 'publish');
  const post = await vi.waitUntil(find, { timeout: 60_000 });
  expect((await fetch(here(post.photos[0]!))).headers.get('content-type')).toBe('image/jpeg');
}
