import { Injectable } from '@nestjs/common';
import {
  AuditTrail,
  canonicalAddress,
  isSharedAddress,
  LOCAL_SENDER,
  MailAllowance,
  type Manager,
  MAX_SENDER_ADDRESSES,
  RefusalError,
  sameSecret,
  SenderRepository,
  type SenderWithAddresses,
} from '#libs/blogs';
import { Database } from '#libs/database';
import { message } from '#libs/i18n';
import { NoticeRepository } from '#libs/notices';
import { mailedCode } from '#libs/sessions';
import { Vault } from '#libs/settings';
import { type AddressRequest, AddressRequestRepository } from './address-request.repository.js';

const MAX_REQUESTS_A_DAY = 5;

export function addressCode(vault: Vault, { id }: AddressRequest): string {
  return mailedCode(vault, 'address-code', id);
}

/**
 * Lets an author post from another address. The proof is a code that they type while signed in, and not a link: after
 * a slip of the finger, a link would hand their posts to a stranger.
 */
@Injectable()
export class AddressService {
  constructor(
    private readonly requests: AddressRequestRepository,
    private readonly senders: SenderRepository,
    private readonly notices: NoticeRepository,
    private readonly allowance: MailAllowance,
    private readonly audit: AuditTrail,
    private readonly database: Database,
    private readonly vault: Vault,
  ) {}

  /** Whether another sender has the address comes out only once it is proved. */
  async request(sender: SenderWithAddresses, address: string, askedBy: string, by: Manager): Promise<void> {
    const { id: senderId, blogId, addresses } = sender;
    const compared = canonicalAddress(address);
    if (addresses.map(canonicalAddress).includes(compared)) {
      throw new RefusalError(message('you.address.alreadyYours'), 'conflict', 'address');
    }
    if (compared === LOCAL_SENDER || isSharedAddress(address)) {
      throw new RefusalError(message('owner.refusal.unreachable', { address }), 'invalid', 'address');
    }
    if (addresses.length >= MAX_SENDER_ADDRESSES) throw new RefusalError(message('you.address.full'));
    await this.database.transaction(async () => {
      await this.database.lock(`addresses of ${senderId}`);
      if (await this.requests.wasJustAsked(senderId, address)) return;
      if ((await this.requests.countOfLastDay(senderId)) >= MAX_REQUESTS_A_DAY) {
        throw new RefusalError(message('you.address.tooManyRequests'), 'over-limit');
      }
      await this.allowance.introduce(blogId, [address], by);
      const { id: requestId } = await this.requests.replace(senderId, address);
      await this.notices.add(
        { kind: 'address', blogId, recipient: address, details: { senderId, requestId, askedBy } },
        { source: `addresses:${blogId}`, priority: 0, traceId: null },
      );
    });
  }

  /** Resolves to the address that was added. */
  async confirm(sender: SenderWithAddresses, digits: string, by: Manager): Promise<string> {
    const request = await this.requests.spendTry(sender.id);
    if (!request || !sameSecret(digits, addressCode(this.vault, request))) {
      const added = await this.addedAlready(sender, digits);
      if (added) return added;
      const mayTryAgain = await this.requests.findOpen(sender.id);
      if (mayTryAgain) throw new RefusalError(message('you.address.wrongCode'), 'invalid', 'code');
      throw new RefusalError(message('you.address.codeEnded'), 'invalid');
    }
    const { address } = request;
    await this.database.transaction(async () => {
      await this.database.lock(`addresses of ${sender.id}`);
      await this.requests.close(sender.id);
      if (await this.addedAlready(sender, digits)) return;
      await this.senders.addConfirmedAddress(sender, address);
      await this.allowance.markProved(sender.blogId, address);
      await this.audit.record(by, 'sender change', sender, { addresses: [...sender.addresses, address] });
    });
    return address;
  }

  /** For the second of two taps. */
  private async addedAlready(sender: SenderWithAddresses, digits: string): Promise<string | undefined> {
    const request = await this.requests.findLatest(sender.id);
    if (!request || !sameSecret(digits, addressCode(this.vault, request))) return undefined;
    return (await this.senders.confirmedAddressesOf(sender)).find(({ address }) => address === request.address)
      ?.address;
  }

  /** Only one that the author added. The others are the owner's to remove. */
  remove(sender: SenderWithAddresses, address: string, by: Manager): Promise<void> {
    const others = sender.addresses.filter((one) => canonicalAddress(one) !== canonicalAddress(address));
    return this.database.transaction(async () => {
      if (others.length === 0 || !(await this.senders.removeConfirmedAddress(sender, address))) return;
      await this.audit.record(by, 'sender change', sender, { addresses: others });
    });
  }
}
