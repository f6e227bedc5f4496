import { Module } from '@nestjs/common';
import { BlogsModule } from '#libs/blogs';
import { MailboxesModule } from '#libs/mailboxes';
import { NoticesModule } from '#libs/notices';
import { AddressRequestRepository } from './address-request.repository.js';
import { AddressService } from './address.service.js';
import { PostingAddressFinder } from './posting-address.js';
import { ProfileService } from './profile.service.js';
import { SentMailRepository } from './sent-mail.repository.js';

const providers = [AddressRequestRepository, AddressService, PostingAddressFinder, ProfileService, SentMailRepository];

@Module({ imports: [BlogsModule, MailboxesModule, NoticesModule], providers, exports: providers })
export class AuthorsModule {}
