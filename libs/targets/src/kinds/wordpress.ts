import { z } from 'zod';
import { TargetRefusedError } from '../errors.js';
import { plainHttpSetting, requireTls, textSetting, urlSetting } from '../setting-schemas.js';
import type { OutgoingPost, PostRef } from '../outgoing-post.js';
import { defineKind, type DeliveryAttempt, type PublishResult } from '../target-kind.js';
import { escapeForWordPress, blockMarkup } from '../wordpress/content.js';
import { MediaLibrary } from '../wordpress/media-library.js';
import {
  createPlaceholder,
  findRemotePost,
  findUnder,
  isPlaceholder,
  postMarker,
  type RemotePost,
  remotePost,
} from '../wordpress/remote-post.js';
import { WordPressApi, WordPressApiError } from '../wordpress/wordpress-api.js';
import { termIds } from '../wordpress/terms.js';

const settings = z
  .strictObject({
    url: urlSetting
      .refine((url) => !/^\w+:\/\/[^/]*@/.test(url), 'Give the user and the password as settings of their own')
      // People paste the address of whichever page they are on.
      .overwrite((url) => url.replace(/(\/(wp-json|wp-admin|wp-login\.php|index\.php)([/?#].*)?|\/*([?#].*)?)$/, ''))
      .describe("The site's address"),
    username: textSetting.min(1).describe('A user who may publish: an author, or better an editor'),
    password: textSetting.min(1).describe("One of that user's application passwords"),
    status: z.enum(['publish', 'draft', 'pending', 'private']).default('publish').describe('What a new post is there'),
    categories: z.array(textSetting.min(1)).max(20).default([]).describe('Added to every post'),
    plainHttp: plainHttpSetting,
  })
  .superRefine(requireTls);

type Settings = z.output<typeof settings>;

export const wordpress = defineKind({
  name: 'wordpress',
  settings,
  secrets: ['password'],
  place: ({ url }) => url,
  open(site, context) {
    const api = new WordPressApi(site, context);
    return {
      publish: (post, attempt) => publish(api, site, post, attempt),
      remove: (post, attempt) => remove(api, post, attempt),
      check: () => check(api, site),
    };
  },
});

async function publish(
  api: WordPressApi,
  site: Settings,
  post: OutgoingPost,
  attempt: DeliveryAttempt,
): Promise<PublishResult> {
  if (post.isPage && !(await capabilitiesOf(api)).publish_pages) {
    throw new TargetRefusedError(
      `${site.username} may not publish pages at ${site.url}. Make that user an editor, then retry.`,
    );
  }
  const { remote, withdrawn } = await findOrCreate(api, post, attempt);
  const { route } = remote;
  if (remote.status === 'trash' && !withdrawn) {
    throw new TargetRefusedError(`Somebody moved the post to the trash of ${site.url}. Restore it there, then retry.`);
  }
  await attempt.remember({ route, id: remote.id, slug: remote.slug, withdrawn });

  const remarks: string[] = [];
  const library = await MediaLibrary.load(api, remote.id);
  await library.uploadMissing(post, remarks);
  const fields = {
    title: escapeForWordPress(post.title),
    excerpt: escapeForWordPress(post.excerpt),
    content: `${blockMarkup(post.blocks, library, post.url)}\n\n${postMarker(post.id)}`,
    date_gmt: post.date.toISOString().slice(0, 19),
    featured_media: library.pictures.get(post.coverId ?? '')?.id ?? 0,
    ...(!post.isPage && (await termsOf(api, site, post, remarks))),
    // An edit leaves alone the status and the slug, which the site's owner may have chosen since.
    ...((withdrawn || isPlaceholder(remote, post.id)) && { status: site.status, slug: post.slug }),
  };
  await attempt.assertStillWanted();
  const { id, slug, link } = await api.post(`${route}/${remote.id}`, fields, remotePost);
  await attempt.remember({ route, id, slug });
  await library.prune();
  return { remoteId: String(id), remoteUrl: link, remarks };
}

/** A post that has become a page, or the reverse, is trashed as the one and made anew as the other. */
async function findOrCreate(
  api: WordPressApi,
  post: OutgoingPost,
  attempt: DeliveryAttempt,
): Promise<{ remote: RemotePost; withdrawn: boolean }> {
  const route = post.isPage ? 'pages' : 'posts';
  const found = await findRemotePost(api, post.id, attempt.memory);
  const withdrawn = attempt.memory.withdrawn === true;
  if (found?.route === route) return { remote: found, withdrawn };
  if (!found && !attempt.memory.route) return { remote: await createPlaceholder(route, api, post.id), withdrawn };
  if (found) await trash(api, found, attempt);
  await attempt.remember({ route, withdrawn: true });
  const earlier = await findUnder(route, api, post.id);
  return { remote: earlier ?? (await createPlaceholder(route, api, post.id)), withdrawn: true };
}

async function termsOf(api: WordPressApi, site: Settings, post: OutgoingPost, remarks: string[]): Promise<object> {
  const categories = await termIds(api, 'categories', [...post.categories, ...site.categories], remarks);
  // An empty list would take away the site's default category.
  return { tags: await termIds(api, 'tags', post.tags, remarks), ...(categories.length > 0 && { categories }) };
}

async function remove(api: WordPressApi, post: PostRef, attempt: DeliveryAttempt): Promise<void> {
  const remote = await findRemotePost(api, post.id, attempt.memory);
  if (remote) await trash(api, remote, attempt);
}

/** The trash keeps a post's comments. Its files would stay public there, so they go for good. */
async function trash(api: WordPressApi, remote: RemotePost, attempt: DeliveryAttempt): Promise<void> {
  const library = await MediaLibrary.load(api, remote.id);
  if (remote.status === 'trash') return library.prune();
  await attempt.remember({ route: remote.route, id: remote.id, slug: remote.slug, withdrawn: true });
  try {
    await api.delete(`${remote.route}/${remote.id}`);
  } catch (error) {
    if (!(error instanceof WordPressApiError && error.body?.code === 'rest_trash_not_supported')) throw error;
    // The files first, because without the post nothing says whose they were.
    await library.prune();
    return api.delete(`${remote.route}/${remote.id}`, { force: 'true' });
  }
  await library.prune();
}

async function capabilitiesOf(api: WordPressApi): Promise<Record<string, unknown>> {
  const user = z.object({ capabilities: z.record(z.string(), z.unknown()) });
  return (await api.get('users/me', { context: 'edit' }, user)).capabilities;
}

async function check(api: WordPressApi, site: Settings): Promise<string> {
  const capabilities = await capabilitiesOf(api);
  if (!capabilities.publish_posts || !capabilities.upload_files) {
    throw new TargetRefusedError(
      `${site.username} may not publish photos at ${site.url}. Make that user an author or editor.`,
    );
  }
  return `${site.username} may publish at ${site.url}.`;
}
