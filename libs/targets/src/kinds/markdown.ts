import { access, constants } from 'node:fs/promises';
import { isAbsolute, resolve } from 'node:path';
import pLimit, { type LimitFunction } from 'p-limit';
import { z } from 'zod';
import { TargetRefusedError } from '../errors.js';
import { GitClone } from '../static-site/git-clone.js';
import { GENERATORS, type SiteGenerator } from '../static-site/generators.js';
import { SiteFolder } from '../static-site/site-folder.js';
import { findPostLocation, type PostLocation } from '../static-site/post-location.js';
import { pruneFiles, writePost } from '../static-site/write-post.js';
import { textSetting, urlSetting } from '../setting-schemas.js';
import type { PostRef } from '../outgoing-post.js';
import { defineKind, type DeliveryAttempt } from '../target-kind.js';

/** Two blogs may share a folder, and git takes one writer at a time. */
const folderMutexes = new Map<string, LimitFunction>();

const subfolder = textSetting
  .overwrite((path) => path.replaceAll('\\', '/').replace(/^\.\/|\/+$/g, ''))
  .refine(
    (path) => path.split('/').every((part) => !/^(\.{0,2}|\.git|\w:)$/i.test(part)),
    "Give a path within the site's folder, such as content/photos",
  );

const settings = z.strictObject({
  folder: textSetting.refine(isAbsolute, 'Give the whole path, such as /srv/site').describe("The site's source"),
  generator: z.enum(['hugo', 'jekyll', 'astro', 'eleventy']).default('hugo'),
  git: z.enum(['off', 'commit', 'push']).default('off'),
  postsFolder: subfolder.optional().describe("Where pages go, if not in the generator's usual place"),
  mediaFolder: subfolder.optional().describe('Where files go that do not lie beside their page'),
  mediaUrl: textSetting
    .overwrite((url) => url.replace(/\/+$/, ''))
    .optional()
    .describe("That folder's URL on the built site"),
  postUrl: urlSetting.optional().describe("A post's URL on the built site, with {slug}, {year}, {month} and {day}"),
});

type Settings = z.output<typeof settings>;

export const markdown = defineKind({
  name: 'markdown',
  settings,
  secrets: [],
  operatorOnly: true,
  place: ({ folder }) => folder,
  open(chosen, { storage, signal }) {
    const site = new SiteFolder(resolve(chosen.folder));
    const generator = generatorOf(chosen);
    const mutex = folderMutexes.get(site.root) ?? pLimit(1);
    folderMutexes.set(site.root, mutex);

    const openClone = async (): Promise<GitClone | undefined> => {
      await site.mustExist();
      return chosen.git === 'off' ? undefined : GitClone.open(site.root, signal);
    };
    const change = (
      post: PostRef,
      attempt: DeliveryAttempt,
      message: string,
      make: (location: PostLocation) => Promise<void>,
    ): Promise<PostLocation> =>
      mutex(async () => {
        const clone = await openClone();
        const location = await findPostLocation(site, generator, post, attempt.memory.name?.toString());
        await attempt.assertStillWanted();
        await attempt.remember({ name: location.name });
        await make(location);
        await clone?.commit(location, message);
        if (chosen.git === 'push') await clone?.push();
        return location;
      });

    return {
      async publish(post, attempt) {
        const message = `${attempt.delivered ? 'Update' : 'Publish'} "${post.title}"`;
        const location = await change(post, attempt, message, (location) =>
          writePost(site, generator, location, post, storage),
        );
        return { remoteId: location.page, remoteUrl: siteUrlOf(chosen, generator, location, post.date), remarks: [] };
      },
      async remove(post, attempt) {
        await change(post, attempt, `Unpublish ${post.slug}`, async (location) => {
          await site.remove(location.page);
          await pruneFiles(site, location);
        });
      },
      async check() {
        const clone = await openClone();
        await access(site.root, constants.W_OK).catch(() => {
          throw new TargetRefusedError(`The publisher may not write in ${site.root}. Change its owner or its mode.`);
        });
        if (chosen.git === 'push') await clone?.checkPush();
        return `Posts go to ${resolve(site.root, generator.postsFolder)}.`;
      },
    };
  },
});

function generatorOf({ generator, postsFolder, mediaFolder, mediaUrl }: Settings): SiteGenerator {
  const usual = GENERATORS[generator];
  return {
    ...usual,
    postsFolder: postsFolder ?? usual.postsFolder,
    mediaFolder: mediaFolder ?? usual.mediaFolder,
    mediaUrl: mediaUrl ?? usual.mediaUrl,
    // Somebody who names a media folder wants the files there.
    beside: mediaFolder ? 'nothing' : usual.beside,
  };
}

function siteUrlOf({ postUrl }: Settings, { dated }: SiteGenerator, { name }: PostLocation, date: Date): string | null {
  const [year, month, day] = date.toISOString().split(/[-T]/);
  const slug = encodeURIComponent(dated ? name.slice('2026-01-01-'.length) : name);
  const parts: Record<string, string | undefined> = { slug, year, month, day };
  return postUrl?.replace(/\{(\w+)\}/g, (whole, part: string) => parts[part] ?? whole) ?? null;
}
