import { Blogs1798000000001 } from './01-blogs.js';
import { People1798000000002 } from './02-people.js';
import { Mailboxes1798000000003 } from './03-mailboxes.js';
import { Mails1798000000004 } from './04-mails.js';
import { Posts1798000000005 } from './05-posts.js';
import { Photos1798000000006 } from './06-photos.js';
import { Notices1798000000007 } from './07-notices.js';
import { Habits1798000000008 } from './08-habits.js';
import { Deliveries1798000000009 } from './09-deliveries.js';
import { Reading1798000000010 } from './10-reading.js';
import { Subscribers1798000000011 } from './11-subscribers.js';
import { Operations1798000000012 } from './12-operations.js';
import { Installation1798000000013 } from './13-installation.js';
import { AbsentSettings1798000000014 } from './14-absent-settings.js';
import { DraftDeletion1798000000015 } from './15-draft-deletion.js';
import { PhotoRetries1798000000016 } from './16-photo-retries.js';
import { PrivateDeliveries1798000000017 } from './17-private-deliveries.js';
import { Previews1798000000018 } from './18-previews.js';
import { DeferredMails1798000000019 } from './19-deferred-mails.js';
import { Devices1798000000020 } from './20-devices.js';
import { NoticeTexts1798000000021 } from './21-notice-texts.js';
import { Outbox1798000000022 } from './22-outbox.js';
import { Languages1798000000023 } from './23-languages.js';
import { Sessions1798000000024 } from './24-sessions.js';
import { Owners1798000000025 } from './25-owners.js';
import { SearchIndex1798000000026 } from './26-search-index.js';
import { Changes1798000000027 } from './27-changes.js';
import { PostDates1798000000028 } from './28-post-dates.js';
import { Pages1798000000029 } from './29-pages.js';
import { Looks1798000000030 } from './30-looks.js';
import { SeenMail1798000000031 } from './31-seen-mail.js';
import { Authors1798000000032 } from './32-authors.js';
import { MailSearch1798000000033 } from './33-mail-search.js';
import { Readers1798000000034 } from './34-readers.js';
import { Comments1798000000035 } from './35-comments.js';
import { JoinedMails1798000000036 } from './36-joined-mails.js';
import { Uploads1798000000037 } from './37-uploads.js';
import { PhotoDetails1798000000038 } from './38-photo-details.js';
import { Imports1798000000039 } from './39-imports.js';
import { SiteSyncs1798000000042 } from './42-site-syncs.js';
import { Tenants1798000000043 } from './43-tenants.js';
import { LongVideos1798000000045 } from './45-long-videos.js';
import { OperatorSessions1798000000047 } from './47-operator-sessions.js';
import { ListFunctions1798000000049 } from './49-list-functions.js';
import { Withdrawals1798000000050 } from './50-withdrawals.js';
import { SendingAccount1798000000051 } from './51-sending-account.js';

/** TypeORM orders them by the time that ends each name. */
export const MIGRATIONS = [
  Blogs1798000000001,
  People1798000000002,
  Mailboxes1798000000003,
  Mails1798000000004,
  Posts1798000000005,
  Photos1798000000006,
  Notices1798000000007,
  Habits1798000000008,
  Deliveries1798000000009,
  Reading1798000000010,
  Subscribers1798000000011,
  Operations1798000000012,
  Installation1798000000013,
  AbsentSettings1798000000014,
  DraftDeletion1798000000015,
  PhotoRetries1798000000016,
  PrivateDeliveries1798000000017,
  Previews1798000000018,
  DeferredMails1798000000019,
  Devices1798000000020,
  NoticeTexts1798000000021,
  Outbox1798000000022,
  Languages1798000000023,
  Sessions1798000000024,
  Owners1798000000025,
  SearchIndex1798000000026,
  Changes1798000000027,
  PostDates1798000000028,
  Pages1798000000029,
  Looks1798000000030,
  SeenMail1798000000031,
  Authors1798000000032,
  MailSearch1798000000033,
  Readers1798000000034,
  Comments1798000000035,
  JoinedMails1798000000036,
  Uploads1798000000037,
  PhotoDetails1798000000038,
  Imports1798000000039,
  SiteSyncs1798000000042,
  Tenants1798000000043,
  LongVideos1798000000045,
  OperatorSessions1798000000047,
  ListFunctions1798000000049,
  Withdrawals1798000000050,
  SendingAccount1798000000051,
];
