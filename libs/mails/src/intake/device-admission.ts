import { Injectable } from '@nestjs/common';
import { DeviceRepository, noticeAddressOf, SenderRepository } from '#libs/blogs';
import { type Message, message } from '#libs/i18n';
import type { Mail } from '../mail.js';

type DeviceMail = Pick<Mail, 'kind' | 'senderId' | 'addressOnRecord' | 'fromDevice'>;
type NotAdmitted = { turnedAway: 'no-device' | 'not-for-posting'; reason: Message };

/** Mail to a device's secret address is its sender's, whatever its `From` says. */
@Injectable()
export class DeviceAdmission {
  constructor(
    private readonly devices: DeviceRepository,
    private readonly senders: SenderRepository,
  ) {}

  /** It is a post even if it looks like a reply, so that the address can never give consent. */
  async decide(secret: string, blogId: string): Promise<DeviceMail | NotAdmitted> {
    const device = await this.devices.bySecret(secret);
    // Blogs can share an account, and one must not list another's mail as turned away.
    if (device && device.blogId !== blogId)
      return { turnedAway: 'not-for-posting', reason: message('turnedAway.otherBlog') };
    const sender = device && (await this.senders.find(blogId, device.senderId));
    if (!device || !sender) {
      return { turnedAway: 'no-device', reason: message('turnedAway.noDevice') };
    }
    const addressOnRecord = noticeAddressOf(sender, device.noticeAddress);
    if (!addressOnRecord) {
      return { turnedAway: 'no-device', reason: message('turnedAway.deviceWithoutAddress') };
    }
    return { kind: 'post', senderId: sender.id, addressOnRecord, fromDevice: true };
  }
}
