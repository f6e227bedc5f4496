import { Injectable } from '@nestjs/common';
import { AuditTrail, canonicalAddress, type Manager, requireOperator } from '#libs/blogs';
import { ReaderEraser } from '#libs/comments';
import { ConflictError, Database } from '#libs/database';
import { DroppedBlobs } from '#libs/installation';
import { operatorActor, type Post, PostDeleter } from '#libs/posts';
import { ErasureRepository } from './erasure.repository.js';
import { type Person, type PersonQuery, PersonRepository } from './person.repository.js';
import type { ErasureReport } from './person.schemas.js';
import { QuoteFinder } from './quote-finder.js';

/**
 * Erases a person from one blog or all. What tells who they are goes last, in one transaction, so a call that breaks
 * off is finished by making it again.
 */
@Injectable()
export class PersonEraser {
  constructor(
    private readonly people: PersonRepository,
    private readonly erasure: ErasureRepository,
    private readonly readerEraser: ReaderEraser,
    private readonly postDeleter: PostDeleter,
    private readonly droppedBlobs: DroppedBlobs,
    private readonly audit: AuditTrail,
    private readonly quoteFinder: QuoteFinder,
    private readonly database: Database,
  ) {}

  async erase(query: PersonQuery, by: Manager): Promise<ErasureReport> {
    requireOperator(by);
    const found = await this.people.find(query);
    if (found.some(({ fromSettings }) => fromSettings)) {
      throw new ConflictError(
        'Nothing was erased: this sender is in MAILROLL_SENDERS, and would be added again. Take them out of it and restart first.',
      );
    }
    const report: ErasureReport = { blogs: [], revokedTokens: [], filesRemoved: true };
    for (const person of found) {
      const rows = await this.people.countRows(person);
      const postIds = (await this.people.select<{ id: string }>(person, 'posts', 'id')).map(({ id }) => id);
      report.revokedTokens.push(...(await this.erasure.revokeTokens(person.addresses, person.blogId)));
      await this.erasure.stopMails(person);
      const { toDrop, toKeep } = await this.quoteFinder.find(person);
      await this.erasure.dropQuotes(person, toDrop);
      await this.eraseFromBlog(person, rows, by);
      const left = await this.erasure.countMentions(person);
      const targetsLeft = await this.erasure.targetsYetToRemove(person, postIds);
      const { blog, addresses, otherAddresses } = person;
      report.blogs.push({ blog, addresses, otherAddresses, rows, left, mailsLeft: toKeep, targetsLeft });
      if (!(await this.droppedBlobs.removeDue(person.blogId))) report.filesRemoved = false;
    }
    if (!query.blogId) {
      const canonical = canonicalAddress(query.address);
      report.revokedTokens.push(...(await this.erasure.revokeTokens([canonical], null)));
      await this.erasure.eraseOutsideBlogs(canonical);
    }
    return report;
  }

  private async eraseFromBlog(person: Person, rows: object, by: Manager): Promise<void> {
    const { blogId } = person;
    await this.deletePosts(person, by);
    await this.database.transaction(async () => {
      // Again, for mail that has come in meanwhile.
      await this.erasure.stopMails(person);
      await this.deletePosts(person, by);
      await this.erasure.blankMails(person);
      await this.erasure.blankAuditEntries(person);
      if ('subscribers' in rows || 'comments' in rows) {
        for (const spelling of person.spellings) await this.readerEraser.erase(blogId, spelling, by);
      }
      await this.erasure.removeRows(person);
      await this.audit.record(by, 'blog erase-person', { id: blogId }, rows);
      await this.erasure.overwriteMentions(person);
      await this.droppedBlobs.markDue(blogId);
    });
  }

  private async deletePosts(person: Person, { who }: Manager): Promise<void> {
    for (const post of await this.people.select<Post>(person, 'posts', '*')) {
      await this.postDeleter.delete(post, operatorActor(who));
    }
  }
}
