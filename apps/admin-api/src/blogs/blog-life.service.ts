import { Injectable } from '@nestjs/common';
import { AuditTrail, type Blog, BlogRepository, FIRST_BLOG_SLUG, type Manager, requireOperator } from '#libs/blogs';
import { ConflictError, Database } from '#libs/database';
import { MailboxAdminService } from '#libs/mailboxes';
import { log } from '#libs/telemetry';
import { BlogLifeRepository } from './blog-life.repository.js';

export const DAYS_TO_UNDO = 7;

/** Suspends, renames and deletes blogs, for the API and the console. Doing any of it twice is no error. */
@Injectable()
export class BlogLifeService {
  constructor(
    private readonly blogs: BlogRepository,
    private readonly life: BlogLifeRepository,
    private readonly mailboxes: MailboxAdminService,
    private readonly audit: AuditTrail,
    private readonly database: Database,
  ) {}

  suspend(blog: Blog, by: Manager): Promise<Blog> {
    return this.change(blog, by, 'suspend', () => this.life.suspend(notDeleted(blog).id));
  }

  resume(blog: Blog, by: Manager): Promise<Blog> {
    return this.change(blog, by, 'resume', () => this.life.resume(notDeleted(blog).id));
  }

  /** `BlogPurger` removes what it holds once the days are over. Without `days`, a deleted blog keeps its time. */
  delete(blog: Blog, days: number | undefined, by: Manager): Promise<Blog> {
    const undoDays = days ?? DAYS_TO_UNDO;
    const write = async (): Promise<boolean> => {
      const changed = await this.life.deleteIn(notFirst(blog, 'deleted').id, undoDays, days !== undefined);
      if (changed) await this.mailboxes.setPausedWithBlog(blog.id, true);
      return changed;
    };
    return this.change(blog, by, 'delete', write, { undoDays });
  }

  /** A blog that was suspended stays so. */
  async undelete(blog: Blog, by: Manager): Promise<Blog> {
    const after = await this.change(blog, by, 'undelete', async () => {
      const changed = await this.life.undelete(blog.id);
      if (changed) await this.mailboxes.setPausedWithBlog(blog.id, false);
      return changed;
    });
    if (after.deleteAt) throw new ConflictError(`The time to undo is over, and “${blog.slug}” is being removed.`);
    return after;
  }

  rename(blog: Blog, slug: string, by: Manager): Promise<Blog> {
    const write = async (): Promise<boolean> => {
      if (slug === blog.slug) return false;
      await this.blogs.rename(notDeleted(notFirst(blog, 'renamed')).id, slug);
      return true;
    };
    return this.change(blog, by, 'rename', write, { slug, former: blog.slug });
  }

  /** Ends the redirects from a slug that the blog once had, so that another blog can have it. */
  releaseSlug(blog: Blog, slug: string, by: Manager): Promise<Blog> {
    const write = async (): Promise<boolean> => {
      if (await this.life.releaseSlug(blog.id, slug)) return true;
      throw new ConflictError(`“${slug}” is the slug that the blog has now. Only a former one can be released.`);
    };
    return this.change(blog, by, 'release-slug', write, { slug });
  }

  private change(blog: Blog, by: Manager, action: string, write: () => Promise<boolean>, details = {}): Promise<Blog> {
    requireOperator(by);
    return this.database.transaction(async () => {
      if (await write()) {
        await this.audit.record(by, `blog ${action}`, blog, details);
        // The audit trail goes with a deleted blog.
        this.database.afterCommit(() => log.info({ blog: blog.id, slug: blog.slug, by: by.who }, `blog ${action}`));
      }
      return this.blogs.get(blog.id);
    });
  }
}

function notFirst(blog: Blog, action: string): Blog {
  if (blog.slug === FIRST_BLOG_SLUG) throw new ConflictError(`The first blog cannot be ${action}.`);
  return blog;
}

export function notDeleted(blog: Blog): Blog {
  if (blog.deleteAt) throw new ConflictError(`The blog “${blog.slug}” has been deleted. Undelete it first.`);
  return blog;
}
