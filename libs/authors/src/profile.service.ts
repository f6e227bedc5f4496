import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import {
  canonicalAddress,
  LanguageResolver,
  type Manager,
  type Moderator,
  ModeratorRepository,
  ModeratorService,
  personLanguage,
  personName,
  SenderRepository,
  SenderService,
  type SenderWithAddresses,
} from '#libs/blogs';
import { Database } from '#libs/database';

export const profileInput = z.strictObject({ name: personName.optional(), language: personLanguage });

/** What one person is in one blog. */
export interface Profile {
  blogId: string;
  address: string;
  /** Null unless the row is theirs alone. That of an allowed domain is shared by everyone there. */
  sender: SenderWithAddresses | null;
  moderator: Moderator | null;
  language: string | null;
}

/** Lets a person set their own name and language, through the services that an owner's changes go through. */
@Injectable()
export class ProfileService {
  constructor(
    private readonly senders: SenderRepository,
    private readonly senderService: SenderService,
    private readonly moderators: ModeratorRepository,
    private readonly moderatorService: ModeratorService,
    private readonly languages: LanguageResolver,
    private readonly database: Database,
  ) {}

  /** `senderId` is the one that their session has. */
  async find(blogId: string, address: string, senderId: string | null): Promise<Profile> {
    const sender = senderId ? await this.senders.find(blogId, senderId) : null;
    const moderators = await this.moderators.ofBlog(blogId);
    return {
      blogId,
      address,
      sender: sender?.addresses.some((entry) => entry.startsWith('@')) ? null : sender,
      moderator: moderators.find(({ compared }) => compared === canonicalAddress(address)) ?? null,
      language: await this.languages.languageOf(blogId, address),
    };
  }

  save(profile: Profile, input: z.infer<typeof profileInput>, by: Manager): Promise<void> {
    const { blogId, address, sender, moderator } = profile;
    const { language } = input;
    return this.database.transaction(async () => {
      if (sender) await this.senderService.change(sender, input, by);
      if (moderator) await this.moderatorService.change(moderator, { language }, by);
      await this.languages.remember(blogId, address, sender || moderator ? null : language);
    });
  }
}
