import { Body, Controller, Delete, Get, Header, Post, Query } from '@nestjs/common';
import type { z } from 'zod';
import {
  AuditTrail,
  type Blog,
  DeviceRepository,
  type Manager,
  noticeAddressOf,
  SenderRepository,
  canReceiveNotices,
} from '#libs/blogs';
import { Database, type Page } from '#libs/database';
import { MailboxRepository } from '#libs/mailboxes';
import { pipeAddressOf, secretAddressOf } from '#libs/notices';
import { Settings } from '#libs/settings';
import { ManagerParam } from '../access/caller.js';
import { Operation } from '../http/operation.js';
import { BlogParam, IdParam } from '../http/parameters.js';
import { orNotFound, InvalidInputError } from '../http/problems.js';
import { mapPage, type PageQuery, pageQuery, pageSchema } from '../http/schemas.js';
import { createdDeviceSchema, deviceSchema, type DeviceView, deviceView, newDevice } from './device.schemas.js';

@Controller('api/v1/blogs/:slug')
export class DevicesController {
  constructor(
    private readonly devices: DeviceRepository,
    private readonly senders: SenderRepository,
    private readonly mailboxRepository: MailboxRepository,
    private readonly audit: AuditTrail,
    private readonly database: Database,
    private readonly settings: Settings,
  ) {}

  @Post('senders/:id/devices')
  @Header('cache-control', 'no-store')
  @Operation('Give a sender’s satellite messenger a secret address', 201, createdDeviceSchema)
  async createDevice(
    @BlogParam() blog: Blog,
    @IdParam() senderId: string,
    @Body({ schema: newDevice }) { name, noticeAddress: given }: z.infer<typeof newDevice>,
    @ManagerParam() by: Manager,
  ): Promise<z.infer<typeof createdDeviceSchema>> {
    const sender = orNotFound(await this.senders.find(blog.id, senderId), `sender ${senderId}`);
    const noticeAddress = given ?? noticeAddressOf(sender);
    if (!noticeAddress || !canReceiveNotices(sender, noticeAddress)) {
      throw new InvalidInputError([
        { field: 'noticeAddress', detail: 'must name an address of this sender that they can read' },
      ]);
    }
    const { device, secret } = await this.database.transaction(async () => {
      const added = await this.devices.add({ blogId: blog.id, senderId, name, noticeAddress });
      await this.audit.record(by, 'device add', added.device, { senderId, name, noticeAddress });
      return added;
    });
    return { ...deviceView(device), secret, addresses: await this.addressesWith(secret, blog) };
  }

  @Get('devices')
  @Operation('List the devices of a blog’s senders', 200, pageSchema(deviceSchema))
  async listDevices(@BlogParam() blog: Blog, @Query({ schema: pageQuery }) page: PageQuery): Promise<Page<DeviceView>> {
    return mapPage(await this.devices.list(blog.id, page), deviceView);
  }

  @Delete('devices/:id')
  @Operation('Revoke a device’s address', 204)
  async deleteDevice(@BlogParam() blog: Blog, @IdParam() id: string, @ManagerParam() by: Manager): Promise<void> {
    const device = orNotFound(await this.devices.find(blog.id, id), `device ${id}`);
    await this.database.transaction(async () => {
      await this.devices.remove(device);
      await this.audit.record(by, 'device remove', device, { name: device.name });
    });
  }

  private async addressesWith(secret: string, blog: Blog): Promise<string[]> {
    const own = [...(await this.mailboxRepository.ownAddressesOf(blog.id)), pipeAddressOf(blog, this.settings)];
    // It takes the place of a posting address's own suffix, since not every provider reads two.
    const suffixed = own.flatMap((address) => address?.replace(/(\+[^@]*)?@/, `+${secret}@`) ?? []);
    return [...new Set(suffixed), secretAddressOf({ inboxSecret: secret }, this.settings)];
  }
}
