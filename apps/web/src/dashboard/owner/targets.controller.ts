import { Controller, Get, Param, Post, Query, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import type { Manager } from '#libs/blogs';
import { message, type MessageCode, readMessage } from '#libs/i18n';
import { html, type Html } from '#libs/rendering';
import {
  DeliveryRepository,
  isOperatorOnlyKind,
  type Target,
  TargetRepository,
  TargetService,
  targetState,
} from '#libs/targets';
import { type Member, Requires, SignedIn } from '../access.js';
import { badge, buttonRow, card } from '../components.js';
import { DashboardPages } from '../dashboard-pages.js';
import { buttonForm, confirmedButton, listAt, ownerPage, ownerPager, statusHeading } from './owner-components.js';
import { memberAsManager, OWNER_PAGES, OwnerForms, ownerPath, rowOfBlog } from './owner-forms.js';

const TONES = { active: 'good', failing: 'bad', paused: 'info' } as const;

@Controller(`${OWNER_PAGES}/targets`)
@Requires('owner')
export class OwnerTargetsController {
  constructor(
    private readonly targets: TargetRepository,
    private readonly deliveries: DeliveryRepository,
    private readonly targetService: TargetService,
    private readonly forms: OwnerForms,
    private readonly pages: DashboardPages,
  ) {}

  @Get()
  async list(@SignedIn() member: Member, @Query('cursor') cursor: unknown, @Res() reply: FastifyReply): Promise<void> {
    const { t, blog } = member;
    const targets = await listAt(cursor, (page) => this.targets.list(blog.id, page));
    const cards: Html[] = [];
    for (const target of targets.items)
      cards.push(targetCard(member, target, await this.deliveries.countHeldBack(target.id)));
    const main = [
      cards,
      cards.length === 0 && card(null, html`<p>${t('owner.targets.empty')}</p>`),
      ownerPager(member, 'targets', targets),
    ];
    await this.pages.send(reply, member, ownerPage(member, 'owner.targets.title', main, t('owner.targets.lead')));
  }

  @Post(':id/pause')
  pause(@SignedIn() member: Member, @Param('id') id: string, @Res() reply: FastifyReply): Promise<void> {
    return this.act(member, id, reply, 'owner.targets.paused', (target, by) => this.targetService.pause(target, by));
  }

  @Post(':id/resume')
  resume(@SignedIn() member: Member, @Param('id') id: string, @Res() reply: FastifyReply): Promise<void> {
    return this.act(member, id, reply, 'owner.targets.resumed', (target, by) => this.targetService.resume(target, by));
  }

  @Post(':id/allow-private')
  allowPrivate(@SignedIn() member: Member, @Param('id') id: string, @Res() reply: FastifyReply): Promise<void> {
    return this.act(member, id, reply, 'owner.targets.resumed', (target, by) =>
      this.targetService.change(target, { allowPrivate: true }, by),
    );
  }

  private async act(
    member: Member,
    id: string,
    reply: FastifyReply,
    says: MessageCode,
    change: (target: Target, by: Manager) => Promise<void>,
  ): Promise<void> {
    const target = await rowOfBlog(member, id, () => this.targets.find(member.blog.id, id));
    await this.forms.press(reply, member, ownerPath(member, 'targets'), async (by) => {
      await change(target, by);
      return message(says);
    });
  }
}

function targetCard(member: Member, target: Target, heldBack: number): Html {
  const { t } = member;
  const { id, kind, place, lastError, lastSuccessAt } = target;
  const [path, state] = [ownerPath(member, 'targets', id), targetState(target)];
  const buttons = [
    buttonRow(
      state === 'failing' && buttonForm(member, `${path}/resume`, 'owner.targets.retryButton', 'primary'),
      state === 'paused'
        ? buttonForm(member, `${path}/resume`, 'owner.resumeButton', 'primary')
        : buttonForm(member, `${path}/pause`, 'owner.targets.pauseButton'),
    ),
    heldBack > 0 &&
      confirmedButton(
        member,
        `${path}/allow-private`,
        'owner.targets.allowPrivateButton',
        t('owner.targets.allowPrivateQuestion'),
      ),
  ];
  const isOperators = isOperatorOnlyKind(kind) && memberAsManager(member).limited;
  return card(null, [
    statusHeading(place, badge(t('owner.targets.stateBadge', { state }), TONES[state])),
    lastError && html`<p>${t(readMessage(lastError))}</p>`,
    heldBack > 0 && html`<p>${t('owner.targets.heldBackText', { count: heldBack })}</p>`,
    lastSuccessAt && html`<p class="d-hint">${t('owner.lastWorkedText', { time: t.dateTime(lastSuccessAt) })}</p>`,
    isOperators ? html`<p class="d-hint">${t('owner.refusal.operatorOnly')}</p>` : buttons,
  ]);
}
