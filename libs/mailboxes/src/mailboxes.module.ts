import { Module } from '@nestjs/common';
import { BlogsModule } from '#libs/blogs';
import { RpcClient } from '#libs/work';
import { MailboxCredentials } from './mailbox-credentials.js';
import { FormerMailboxRepository } from './former-mailbox.repository.js';
import { DelayedMailRepository } from './leases/delayed-mail.repository.js';
import { LeaseRepository } from './leases/lease.repository.js';
import { FetchProgressRepository } from './leases/fetch-progress.repository.js';
import { MailboxAdminService } from './mailbox-admin.service.js';
import { MailboxService } from './mailbox-service.js';
import { MailboxRepository } from './mailbox.repository.js';
import { OAuthModule } from './oauth/index.js';
import { FetcherClient } from './operations/fetcher-client.js';
import { TurnedAwayService } from './turned-away/turned-away-service.js';
import { TurnedAwayMailRepository } from './turned-away/turned-away-mail.repository.js';

const providers = [
  MailboxCredentials,
  DelayedMailRepository,
  FetcherClient,
  FormerMailboxRepository,
  LeaseRepository,
  MailboxRepository,
  MailboxService,
  MailboxAdminService,
  FetchProgressRepository,
  TurnedAwayService,
  TurnedAwayMailRepository,
];

@Module({ imports: [BlogsModule, OAuthModule], providers: [...providers, RpcClient], exports: providers })
export class MailboxesModule {}
