import { Injectable } from '@nestjs/common';
import { Database, findPage, newId, type Page, type PageRequest } from '#libs/database';
import { maskSecrets } from '#libs/telemetry';
import { AuditEntry } from './audit-entry.js';
import type { Manager } from './manager.js';

type Subject = AuditEntry['subject'];

@Injectable()
export class AuditTrail {
  constructor(private readonly database: Database) {}

  /** Call it in the transaction that makes the change. A row without a `blogId` is the blog itself. */
  async record(
    { who, how }: Manager,
    what: `${Subject} ${string}`,
    { id, blogId = id }: { id: string; blogId?: string },
    details: object = {},
  ): Promise<void> {
    const [subject, action] = what.split(' ');
    const masked = JSON.stringify(details, (_key, value: unknown) =>
      typeof value === 'string' ? maskSecrets(value) : value,
    );
    await this.database.rows(
      `INSERT INTO audit_entries (id, blog_id, who, how, subject, subject_id, action, details)
       VALUES ($1, $2, $3, $4, $5, $6, $7, $8)`,
      [newId(), blogId, who, how, subject, id, action, masked],
    );
  }

  list(filters: Partial<Pick<AuditEntry, 'blogId' | 'subject'>>, page: PageRequest): Promise<Page<AuditEntry>> {
    return findPage(this.database.table(AuditEntry), filters, page);
  }
}
