import type { Answer, Call } from '../client-command.js';
import { forEachId } from '../for-each-id.js';
import type { Post } from './posts.js';

export function publishPosts(call: Call<{ at?: string }>): Promise<Answer> {
  const { at } = call.options;
  return at ? decide(call, 'schedule', { publishAt: at }) : decide(call, 'publish');
}

export function rejectPosts(call: Call<{ reason?: string }>): Promise<Answer> {
  return decide(call, 'reject', { reason: call.options.reason });
}

export function unpublishPosts(call: Call<{ reason?: string }>): Promise<Answer> {
  return decide(call, 'unpublish', { reason: call.options.reason });
}

export function resendNotices(call: Call): Promise<Answer> {
  return decide(call, 'resend-notice');
}

export function removePosts(call: Call): Promise<Answer> {
  const remove = async (id: string): Promise<{ id: string }> =>
    call.api.call('DELETE', `/posts/${id}`).then(() => ({ id }));
  return forEachId(call, remove, () => 'deleted');
}

function decide(call: Call, action: string, body?: object): Promise<Answer> {
  return forEachId(
    call,
    (id) => call.api.call<Post>('POST', `/posts/${id}/${action}`, body),
    ({ state, title }) => `${state}  ${title}`,
  );
}
