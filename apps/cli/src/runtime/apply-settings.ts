import { Blogs, BlogsModule, Senders } from '#libs/blogs';
import { migrate } from '#libs/database';
import type { Foundation } from './foundation.js';

/** Brings the database to this version, and makes the first blog follow the settings. */
export async function migrateAndApplySettings(foundation: Foundation): Promise<void> {
  const subjects = await foundation.context(BlogsModule);
  await migrate(foundation.database, async () => {
    const blog = await subjects.get(Blogs).ensureFirst();
    await subjects.get(Senders).followSettings(blog.id, foundation.settings.senders);
  });
}
