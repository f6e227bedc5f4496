import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import { Database } from '#libs/database';
import { mailAddress } from '#libs/settings';
import { AuditTrail, MailAllowance, type Manager } from '../management/index.js';
import type { Moderator } from './moderator.js';
import { ModeratorRepository } from './moderator.repository.js';
import { personLanguage, personName } from './person-fields.js';

export const moderatorInput = z.strictObject({ name: personName, language: personLanguage }).partial();

export const newModeratorInput = moderatorInput.extend({ address: mailAddress });

/** Adds, changes and removes moderators, by the same rules for the API and the dashboard. */
@Injectable()
export class ModeratorService {
  constructor(
    private readonly moderators: ModeratorRepository,
    private readonly allowance: MailAllowance,
    private readonly audit: AuditTrail,
    private readonly database: Database,
  ) {}

  add(blogId: string, input: z.infer<typeof newModeratorInput>, by: Manager): Promise<Moderator> {
    return this.database.transaction(async () => {
      const moderator = await this.moderators.add(blogId, input.address, input.name, input.language);
      await this.allowance.introduce(blogId, [input.address], by);
      await this.audit.record(by, 'moderator add', moderator, input);
      return moderator;
    });
  }

  change(moderator: Moderator, input: z.infer<typeof moderatorInput>, by: Manager): Promise<void> {
    return this.database.transaction(async () => {
      await this.moderators.update(moderator, input);
      await this.audit.record(by, 'moderator change', moderator, { ...input, address: moderator.address });
    });
  }

  remove(moderator: Moderator, by: Manager): Promise<void> {
    return this.database.transaction(async () => {
      await this.moderators.remove(moderator);
      await this.audit.record(by, 'moderator remove', moderator, { address: moderator.address });
    });
  }
}
