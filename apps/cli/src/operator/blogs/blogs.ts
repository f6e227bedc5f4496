import { CommandError, EXIT_USAGE } from '../../command-error.js';
import { formatFields, formatTable, truncateToWidth } from '../../terminal.js';
import type { CommandContext, CommandResult, ListOptions } from '../api-command.js';
import { listResult } from '../list-result.js';
import { localTime } from '../local-time.js';

type Blog = Record<
  'slug' | 'title' | 'description' | 'url' | 'visibility' | 'timeZone' | 'language' | 'look' | 'state',
  string
> & {
  deleteAt: string | null;
  ownerAddress: string | null;
  quotaMegabytes: number | null;
  comments: boolean;
};

type Fields = Partial<
  Record<'title' | 'description' | 'timeZone' | 'language' | 'look' | 'visibility' | 'domain' | 'owner', string>
> & { quota?: number | 'off'; comments?: boolean };

type ListedBlog = Blog & {
  needs: string[];
  formerSlugs: string[];
  use: Record<'bytes' | 'posts' | 'waitingMails', number>;
};

const USE_COLUMNS: Record<string, (blog: ListedBlog) => string> = {
  posts: ({ use }) => String(use.posts),
  waiting: ({ use }) => String(use.waitingMails),
  MB: ({ use, quotaMegabytes }) => megabytes(use.bytes) + (quotaMegabytes ? ` of ${quotaMegabytes}` : ''),
  needs: ({ needs }) => needs.join(', '),
};

export function listBlogs({
  api,
  options: { state, need, use = false, ...page },
}: CommandContext<ListOptions & { need?: string; use?: boolean }>): Promise<CommandResult> {
  return listResult<ListedBlog>(api, '/blogs', { ...page, filters: { state, need, use: String(use) } }, (blogs) =>
    formatTable(
      blogs,
      {
        slug: ({ slug }) => slug,
        visibility: ({ state, visibility }) => (state === 'active' ? visibility : state),
        url: ({ url }) => url,
        ...(use && USE_COLUMNS),
        ...(state === 'deleted' && { 'undo until': ({ deleteAt }: Blog) => localTime(deleteAt) ?? '' }),
        title: ({ title }) => truncateToWidth(title, 50),
      },
      'No blogs.',
    ),
  );
}

export async function showBlog({ api, args: [slug] }: CommandContext): Promise<CommandResult> {
  const { items } = await api.call<{ items: [ListedBlog] }>('GET', `/blogs?blog=${slug}`);
  const [blog] = items;
  const { use, needs, formerSlugs } = blog;
  const more = {
    Storage: `${megabytes(use.bytes)} MB used`,
    'Waiting mail': use.waitingMails > 0 ? String(use.waitingMails) : null,
    Needs: needs.join(', '),
    'Former slugs': formerSlugs.join(', '),
  };
  return { data: { ...blog, bytesUsed: use.bytes }, lines: factsOf(blog, more) };
}

export async function addBlog({ api, args: [slug], options }: CommandContext<Fields>): Promise<CommandResult> {
  const blog = await api.call<Blog>('POST', '/blogs', { ...changesOf(options), slug, title: options.title ?? slug });
  const note = `Nobody may post to it yet: \`mailroll senders add ADDRESS --blog ${slug}\`.`;
  return { data: blog, lines: factsOf(blog), note };
}

export async function changeBlog({ api, args: [slug], options }: CommandContext<Fields>): Promise<CommandResult> {
  const changes = changesOf(options);
  if (Object.values(changes).every((value) => value === undefined)) {
    throw new CommandError('Name something to change. See `mailroll blogs set --help`.', EXIT_USAGE);
  }
  const blog = await api.call<Blog>('PATCH', `/blogs/${slug}`, changes);
  return { data: blog, lines: factsOf(blog) };
}

export async function removeBlog({
  api,
  args: [slug],
  options: { everything, undoDays },
}: CommandContext<{ everything?: boolean; undoDays?: string }>): Promise<CommandResult> {
  if (everything) {
    const query = new URLSearchParams({ everything: 'true', ...(undoDays !== undefined && { undoDays }) });
    const deleted = await api.call<Blog>('DELETE', `/blogs/${slug}?${query}`);
    const undo = `Until ${localTime(deleted.deleteAt)}, \`mailroll blogs undelete ${deleted.slug}\` brings it back.`;
    return { data: deleted, lines: [`Deleted the blog ${deleted.slug}.`], note: Number(undoDays) !== 0 && undo };
  }
  if (undoDays !== undefined) throw new CommandError('--undo-days needs --everything.', EXIT_USAGE);
  const blog = await api.call<Blog>('GET', `/blogs/${slug}`);
  await api.call('DELETE', `/blogs/${slug}`);
  return { data: blog, lines: [`Removed the blog ${slug}.`] };
}

export function actOnBlog(action: string): (call: CommandContext) => Promise<CommandResult> {
  return async ({ api, args: [slug, newSlug] }) => {
    const blog = await api.call<Blog>('POST', `/blogs/${slug}/${action}`, newSlug ? { slug: newSlug } : undefined);
    return { data: blog, lines: factsOf(blog) };
  };
}

function megabytes(bytes: number): string {
  return (bytes / 2 ** 20).toFixed(1);
}

function changesOf({
  title,
  description,
  timeZone,
  language,
  look,
  visibility,
  comments,
  domain,
  owner,
  quota,
}: Fields): object {
  const unlessOff = <T>(value: T): T | null => (value === 'off' ? null : value);
  return {
    title,
    description,
    timeZone,
    language,
    look,
    visibility,
    comments,
    domain: unlessOff(domain),
    ownerAddress: unlessOff(owner),
    quotaMegabytes: unlessOff(quota),
  };
}

function factsOf(blog: Blog, more: Record<string, string | null> = {}): string[] {
  return formatFields({
    Blog: blog.slug,
    State: blog.state,
    'Undo until': localTime(blog.deleteAt),
    Title: blog.title,
    Description: blog.description,
    URL: blog.url,
    Visibility: blog.visibility,
    Comments: blog.comments ? 'on' : 'off',
    'Time zone': blog.timeZone,
    Language: blog.language,
    Look: blog.look,
    Owner: blog.ownerAddress,
    Quota: blog.quotaMegabytes && `${blog.quotaMegabytes} MB`,
    ...more,
  });
}
