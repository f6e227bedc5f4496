const STOPPED = '(suspended_at IS NOT NULL OR delete_at IS NOT NULL)';
const CAUGHT_UP_AT =
  'greatest(resumed_at, (SELECT max(caught_up_at) FROM mailboxes WHERE mailboxes.blog_id = blogs.id))';
/** A mail that waits for room has been read. One that was parked before the blog stopped did not wait for that. */
const IS_UNREAD = `(waited.due_at IS NOT NULL OR waited.state = 'parked' AND waited.finished_at > resumed_at)`;
const MAY_BE_ANSWER = `waited.kind <> 'bounce' AND waited.via <> 'import' AND waited.replayed_at IS NULL`;

/**
 * Mail that waited may withdraw consent or unsubscribe, so it is fetched and read before anything goes out, however
 * often that fails. A reader's mail holds up only what goes to that `reader`.
 */
const catchingUp = (reader = 'NULL'): string => `resumed_at IS NOT NULL AND (
  EXISTS (SELECT FROM mailboxes WHERE mailboxes.blog_id = blogs.id AND is_behind)
  OR EXISTS (SELECT FROM mails waited WHERE waited.blog_id = blogs.id AND ${IS_UNREAD} AND ${MAY_BE_ANSWER}
    AND (waited.subscriber_id IS NULL OR waited.subscriber_id = ${reader}) AND waited.created_at < ${CAUGHT_UP_AT}))`;

const blogIs = (id: string, state: string): string =>
  `EXISTS (SELECT FROM blogs WHERE blogs.id = ${id} AND (${state}))`;

/** SQL for whether a blog that was stopped has yet to read the mail that waited. */
export const isCatchingUpSql = (blogId: string): string => blogIs(blogId, catchingUp());

/** SQL for whether an answer may be waiting unread in a blog, which is stopped or has only just been resumed. */
export const answersMayWaitIn = (blogId: string): string =>
  blogIs(blogId, `${STOPPED} OR resumed_at > now() - interval '1 day' OR ${catchingUp()}`);

/** For each work table, SQL for whether a row waits because its blog is suspended or deleted. It keeps its due time. */
export const ON_HOLD = {
  mails: blogIs('mails.blog_id', STOPPED),
  photos: blogIs('photos.post_blog_id', STOPPED),
  // One sign-in mail serves all of a person's blogs.
  notices: `(notices.kind <> 'sign-in' AND ${blogIs('notices.blog_id', `${STOPPED} OR notices.subscriber_id IS NOT NULL AND ${catchingUp('notices.subscriber_id')}`)})`,
  publications: blogIs('(SELECT blog_id FROM posts WHERE id = publications.post_id)', `${STOPPED} OR ${catchingUp()}`),
  // Taking a post off a target never waits.
  deliveries: `(deliveries.wanted_revision_id IS NOT NULL AND ${blogIs('deliveries.blog_id', `${STOPPED} OR ${catchingUp()}`)})`,
  // A stopped blog's sync takes its site down.
  site_syncs: 'false',
};
