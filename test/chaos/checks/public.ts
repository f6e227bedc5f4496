import sharp from 'sharp';
import { forEach } from '../waiting.js';
import type { Aftermath } from './calm.js';
import { groupBy } from './records.js';

/** The feed and the target hold each approved post once, with its own photos, and nothing else. */
export async function checkPublic(aftermath: Aftermath, events: Map<string, Set<string>>): Promise<void> {
  const { visitor, author, findings } = aftermath;
  let page = await visitor.feed();
  const entries = [...page.items];
  while (page.next_url) entries.push(...(page = await visitor.feed(page.next_url)).items);
  const feed = groupBy(entries, ({ title }) => title);
  for (const title of feed.keys()) {
    if (!author.sent.get(title)?.consented) findings.add('consent', `${title} is in the feed.`);
  }

  await forEach([...author.sent.values()], async ({ title, consented, widths }) => {
    if (!consented) return;
    for (const [where, count = 0] of [
      ['in the feed', feed.get(title)?.length],
      ['at the target', events.get(title)?.size],
    ] as const) {
      if (count !== 1) findings.add(count ? 'doubled' : 'stuck', `${title} is ${where} ${count} times.`);
    }
    const html: string | undefined = feed.get(title)?.[0].content_html;
    if (!html) return;
    const sources = Array.from(html.matchAll(/<img[^>]* src="([^"]+)"/g), ([, source]) => source!);
    const shown = await Promise.all(sources.map((source) => widthOf(aftermath, source).catch(() => 'broken')));
    if (String(shown) !== String(widths))
      findings.add('photos', `${title} shows photos of widths ${shown}, not ${widths}.`);
  });
}

/** Even to someone who knows its address, a photo opens only if its post has consent. Only a deadly one is refused. */
export async function checkPhotos({ visitor, author, findings }: Aftermath): Promise<void> {
  const photos = groupBy(await visitor.list('/photos'), ({ postId }) => postId);
  await forEach(await visitor.list('/posts'), async ({ id, title }) => {
    const [mail, own = []] = [author.sent.get(title), photos.get(id)];
    const refused = own.filter(({ state }) => state === 'refused');
    if (refused.length !== Number(mail?.deadly === 'photo')) {
      findings.add('photos', `${title} has ${refused.length} refused photos. ${refused[0]?.lastError ?? ''}`);
    }
    for (const photo of mail?.consented ? [] : own.filter(({ media }) => media)) {
      const { status } = await visitor.web(`/media/${photo.id}/${photo.media.renditions[0].name}`);
      if (status !== 404) findings.add('consent', `A photo of ${title} answers ${status}.`);
    }
  });
}

/** It is decoded to its last pixel. */
async function widthOf({ visitor }: Aftermath, url: string): Promise<number> {
  const { body } = await visitor.web(url);
  return (await sharp(body).raw().toBuffer({ resolveWithObject: true })).info.width;
}
