import { Injectable } from '@nestjs/common';
import { Database, isUniqueViolation, newId, type Page, prepared, toPage, type PageRequest } from '#libs/database';
import { message } from '#libs/i18n';
import { log } from '#libs/telemetry';
import { RefusalError } from '../management/index.js';
import { canonicalAddress, domainEntryOf } from './addresses.js';
import { Sender, SenderAddress } from './sender.js';

export interface SenderWithAddresses extends Sender {
  addresses: string[];
}

export interface AllowedSender extends Sender {
  /** Where this sender's notices go: never an address that only the mail vouches for, outside an allowed domain. */
  addressOnRecord: string;
}

export type SenderChanges = Partial<Pick<SenderWithAddresses, 'name' | 'language' | 'trusted' | 'addresses'>>;

const WITH_ADDRESSES = `
  SELECT senders.*, array(SELECT address FROM sender_addresses WHERE sender_id = senders.id ORDER BY address) addresses
  FROM senders`;

@Injectable()
export class SenderRepository {
  constructor(private readonly database: Database) {}

  /** The sender whom a `From` address names. Their own entry comes before their domain's. */
  async findAllowed(blogId: string, from: string): Promise<AllowedSender | null> {
    if (!/^[^@\s]+@[^@\s]+$/.test(from)) return null;
    return this.database.row<AllowedSender>(
      prepared(`SELECT senders.*, CASE WHEN address LIKE '@%' THEN $4 ELSE address END address_on_record
       FROM sender_addresses JOIN senders ON senders.id = sender_id
       WHERE sender_addresses.blog_id = $1 AND compared IN ($2, $3) ORDER BY compared = $3 LIMIT 1`),
      [blogId, canonicalAddress(from), domainEntryOf(from), from],
    );
  }

  /** The sender, while this address is still one of theirs. With `since`, it must have been so from then on. */
  withAddress(id: string, address: string, since?: Date): Promise<Sender | null> {
    return this.database.row<Sender>(
      prepared(`SELECT * FROM senders WHERE id = $1
       AND EXISTS (SELECT FROM sender_addresses WHERE sender_id = $1 AND compared IN ($2, $3)
                   AND ($4::timestamptz IS NULL OR date_trunc('milliseconds', created_at) <= $4))`),
      [id, canonicalAddress(address), domainEntryOf(address), since ?? null],
    );
  }

  /** This address and its sender's others, as they are compared. Someone at an allowed domain has only their own. */
  async addressesOfPerson(blogId: string, address: string): Promise<string[]> {
    const others = await this.database.rows<{ compared: string }>(
      `SELECT other.compared FROM sender_addresses own JOIN sender_addresses other USING (sender_id)
       WHERE own.blog_id = $1 AND own.compared = $2 AND other.compared <> $2 AND other.compared NOT LIKE '@%'`,
      [blogId, canonicalAddress(address)],
    );
    return [canonicalAddress(address), ...others.map(({ compared }) => compared)];
  }

  /** Reuses a sender who came from `MAILROLL_SENDERS` before it was unset, so that they keep their posts and links. */
  add(
    blogId: string,
    addresses: string[],
    fields: Partial<Pick<Sender, 'name' | 'language' | 'trusted' | 'fromSettings'>> = {},
  ): Promise<SenderWithAddresses> {
    return this.database.transaction(async () => {
      const leftBehind = await this.database.row<Sender>(
        `SELECT senders.* FROM senders JOIN sender_addresses ON sender_id = senders.id
         WHERE sender_addresses.blog_id = $1 AND compared = ANY($2) AND was_from_settings LIMIT 1`,
        [blogId, addresses.map(canonicalAddress)],
      );
      const id = leftBehind?.id ?? newId();
      if (leftBehind) await this.update(leftBehind, { ...fields, addresses });
      else {
        await this.database.table(Sender).insert({ ...fields, id, blogId });
        for (const address of addresses) await this.addAddress(blogId, id, address);
      }
      return { ...(await this.database.table(Sender).findOneByOrFail({ id })), addresses };
    });
  }

  find(blogId: string, id: string): Promise<SenderWithAddresses | null> {
    return this.database.row(`${WITH_ADDRESSES} WHERE blog_id = $1 AND id = $2`, [blogId, id]);
  }

  async list(blogId: string, { limit, cursor }: PageRequest): Promise<Page<SenderWithAddresses>> {
    const sql = `${WITH_ADDRESSES} WHERE blog_id = $1 AND ($2::uuid IS NULL OR id < $2) ORDER BY id DESC LIMIT $3`;
    return toPage(await this.database.rows<SenderWithAddresses>(sql, [blogId, cursor ?? null, limit + 1]), limit);
  }

  async update(sender: Sender, { addresses, ...fields }: SenderChanges): Promise<void> {
    // `MAILROLL_SENDERS` holds no name or language, and no address that its author has added.
    if (fields.trusted !== undefined || (addresses && !(await this.dropsOnlyConfirmed(sender, addresses)))) {
      refuseIfFromSettings(sender);
    }
    await this.database.transaction(async () => {
      await this.database.table(Sender).update({ id: sender.id }, { ...fields, wasFromSettings: false });
      if (!addresses) return;
      const before = await this.database.rows<SenderAddress>(
        'DELETE FROM sender_addresses WHERE sender_id = $1 RETURNING *',
        [sender.id],
      );
      for (const address of addresses) {
        // An address that stays keeps its creation time, so its links keep working.
        const kept = before.find(({ compared }) => compared === canonicalAddress(address));
        await this.addAddress(
          sender.blogId,
          sender.id,
          address,
          kept && { createdAt: kept.createdAt, confirmed: kept.confirmed },
        );
      }
    });
  }

  /** One that its author has proved to be theirs. A sender from the settings can have such addresses too. */
  addConfirmedAddress({ blogId, id }: Sender, address: string): Promise<void> {
    return this.addAddress(blogId, id, address, { confirmed: true });
  }

  confirmedAddressesOf({ id }: Sender): Promise<SenderAddress[]> {
    return this.database.table(SenderAddress).findBy({ senderId: id, confirmed: true });
  }

  async removeConfirmedAddress({ id }: Sender, address: string): Promise<boolean> {
    const where = { senderId: id, compared: canonicalAddress(address), confirmed: true };
    return Boolean((await this.database.table(SenderAddress).delete(where)).affected);
  }

  async remove(sender: Sender): Promise<void> {
    refuseIfFromSettings(sender);
    await this.database.table(Sender).delete({ id: sender.id });
  }

  /**
   * Makes the senders that came from the settings match `addresses`. Others are left as they are.
   * No addresses means that the setting is absent, which removes nobody.
   */
  async syncWithSettings(blogId: string, addresses: string[]): Promise<void> {
    if (addresses.length === 0) return this.releaseFromSettings(blogId);
    const senders = this.database.table(Sender);
    await senders.update({ blogId, wasFromSettings: true }, { fromSettings: true, wasFromSettings: false });
    const removed = await this.database.rows<{ address: string }>(
      `DELETE FROM senders USING sender_addresses
       WHERE senders.blog_id = $1 AND from_settings AND sender_id = senders.id AND NOT confirmed AND compared <> ALL($2)
       RETURNING address`,
      [blogId, addresses.map(canonicalAddress)],
    );
    for (const { address } of removed) log.warn(`${address} is no longer in MAILROLL_SENDERS, and can no longer post.`);
    for (const address of addresses) {
      const known = await this.database.table(SenderAddress).existsBy({ blogId, compared: canonicalAddress(address) });
      if (!known) await this.add(blogId, [address], { fromSettings: true });
    }
  }

  /** Makes the senders of the settings ordinary ones for good. */
  async detachFromSettings(blogId: string): Promise<void> {
    await this.database.table(Sender).update({ blogId }, { fromSettings: false, wasFromSettings: false });
  }

  private async dropsOnlyConfirmed({ id }: Sender, addresses: string[]): Promise<boolean> {
    const held = await this.database.table(SenderAddress).findBy({ senderId: id });
    const kept = held.filter(({ address }) => addresses.includes(address));
    return kept.length === addresses.length && held.every((one) => one.confirmed || kept.includes(one));
  }

  private async releaseFromSettings(blogId: string): Promise<void> {
    const released = { fromSettings: false, wasFromSettings: true };
    const { affected } = await this.database.table(Sender).update({ blogId, fromSettings: true }, released);
    if (affected) {
      log.warn('MAILROLL_SENDERS is not set. Its senders stay until `mailroll senders remove` removes them.');
    }
  }

  private async addAddress(
    blogId: string,
    senderId: string,
    address: string,
    more: Partial<Pick<SenderAddress, 'createdAt' | 'confirmed'>> = {},
  ): Promise<void> {
    const compared = canonicalAddress(address);
    try {
      await this.database.table(SenderAddress).insert({ blogId, senderId, address, compared, ...more });
    } catch (error) {
      throw isUniqueViolation(error) ? new RefusalError(message('owner.refusal.alreadySender', { address })) : error;
    }
  }
}

function refuseIfFromSettings({ fromSettings }: Sender): void {
  if (fromSettings)
    throw new RefusalError(message('owner.refusal.senderFromSettings', { setting: 'MAILROLL_SENDERS' }));
}
