import { Injectable } from '@nestjs/common';
import pLimit from 'p-limit';
import { AuditTrail, type Blog, BlogRepository, type Manager, RefusalError } from '#libs/blogs';
import { Database } from '#libs/database';
import { message } from '#libs/i18n';
import { Storage } from '#libs/storage';
import { IconProcess } from './icon-process.js';

export const MAX_ICON_MEGABYTES = 15;
export const MAX_ICON_BYTES = MAX_ICON_MEGABYTES * 2 ** 20;
export const ICON_TYPES = ['image/png', 'image/jpeg', 'image/webp', 'image/gif'];

const MAX_WAITING = 3;

export function iconTooLargeError(): RefusalError {
  return new RefusalError(message('look.icon.tooLarge', { max: MAX_ICON_MEGABYTES }), 'invalid', 'icon');
}

/** Sets a blog's icon, by the same rules for the API and the dashboard. Housekeeping removes the former one. */
@Injectable()
export class IconService {
  private readonly oneAtATime = pLimit(1);

  constructor(
    private readonly blogs: BlogRepository,
    private readonly audit: AuditTrail,
    private readonly database: Database,
    private readonly storage: Storage,
  ) {}

  async set(blog: Blog, picture: Buffer, by: Manager): Promise<Blog> {
    if (picture.length > MAX_ICON_BYTES) throw iconTooLargeError();
    if (picture.length === 0) throw new RefusalError(message('look.icon.missing'), 'invalid', 'icon');
    if (this.oneAtATime.pendingCount >= MAX_WAITING) throw new RefusalError(message('look.icon.busy'), 'over-limit');
    const icon = await this.oneAtATime(() => new IconProcess().make(picture));
    if (!icon) throw new RefusalError(message('look.icon.unreadable'), 'invalid', 'icon');
    return this.save(blog, (await this.storage.put(icon)).key, by);
  }

  async remove(blog: Blog, by: Manager): Promise<void> {
    if (blog.iconKey) await this.save(blog, null, by);
  }

  private save(blog: Blog, iconKey: string | null, by: Manager): Promise<Blog> {
    return this.database.transaction(async () => {
      await this.audit.record(by, 'blog change', blog, { icon: iconKey ? 'set' : 'removed' });
      return this.blogs.update(blog.id, { iconKey });
    });
  }
}
