import type { MessageCode } from '#libs/i18n';
import type { PostListView } from '#libs/posts';

/** They are decided one by one while the request waits. */
export const MAX_BULK_POSTS = 200;

export const BULK_ACTIONS = {
  publish: ['review.publishButton', 'bulk.publishQuestion'],
  reject: ['review.rejectButton', 'bulk.rejectQuestion'],
  'call-off': ['review.callOffButton', 'bulk.callOffQuestion'],
  unpublish: ['review.unpublishButton', 'bulk.unpublishQuestion'],
  delete: ['bulk.deleteButton', 'bulk.deleteQuestion'],
} as const;

export type BulkAction = keyof typeof BULK_ACTIONS;

export const BULK_ACTIONS_OF_VIEW: Record<PostListView, BulkAction[]> = {
  all: ['delete', 'unpublish', 'publish'],
  drafts: ['delete', 'reject', 'publish'],
  scheduled: ['delete', 'call-off'],
  published: ['delete', 'unpublish'],
  off: ['delete', 'publish'],
  queue: ['reject', 'publish'],
};

export function bulkLabel(action: BulkAction, needsModerator: boolean): MessageCode {
  return action === 'publish' && needsModerator ? 'review.submitButton' : BULK_ACTIONS[action][0];
}

export function bulkQuestion(action: BulkAction, needsModerator: boolean): MessageCode {
  return action === 'publish' && needsModerator ? 'bulk.submitQuestion' : BULK_ACTIONS[action][1];
}
