import { Controller, Get, type OnModuleDestroy, type OnModuleInit, Optional, Post, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { catalogueLanguage } from '#libs/i18n';
import { MailboxRepository } from '#libs/mailboxes';
import type { HtmlValue } from '#libs/rendering';
import { mailLeaves, Settings } from '#libs/settings';
import { InstallationHost } from '#libs/setup';
import { readFields } from '../../review/forms/fields.js';
import { type Member, Requires, SignedIn, type Visitor } from '../access.js';
import { DashboardPages } from '../dashboard-pages.js';
import { barePage } from '../layout.js';
import { DashboardRefusal } from '../refusal.js';
import { connectButton, connectPage, connectPath } from './connect-pages.js';
import { Conversation } from './conversation.js';
import { mayConnectAccount } from './operator.js';

/** How long a page waits for the next question, before it shows what is being done. */
const WAIT_MS = 4000;

/** `init` in the browser, a question to a page. Only `up` has it, so one process holds the conversation. */
@Controller('-/connect')
@Requires('session')
export class ConnectController implements OnModuleInit, OnModuleDestroy {
  /** One at a time, since there is one set of settings to save. */
  private current: { sessionId: string; conversation: Conversation } | null = null;

  constructor(
    private readonly pages: DashboardPages,
    private readonly mailboxes: MailboxRepository,
    private readonly settings: Settings,
    @Optional() private readonly host?: InstallationHost,
  ) {}

  onModuleInit(): void {
    this.pages.addBanner((member) => this.firstStep(member));
  }

  onModuleDestroy(): void {
    this.end();
  }

  @Get()
  async show(@SignedIn() visitor: Visitor, @Res() reply: FastifyReply): Promise<void> {
    const conversation = this.conversationOf(visitor);
    await conversation?.ready(WAIT_MS);
    // Its last words are shown once, and one that timed out has none.
    if (conversation?.ended && this.current?.conversation === conversation) this.current = null;
    const shown = conversation?.ended && conversation.notes.length === 0 ? undefined : conversation;
    barePage(visitor.t, connectPage(visitor, shown)).sendUncached(reply);
  }

  @Post('start')
  start(@SignedIn() visitor: Visitor, @Res() reply: FastifyReply): void {
    const host = this.hostFor(visitor);
    this.end();
    const conversation = new Conversation(catalogueLanguage(visitor.t.language), (prompter) =>
      host.connectAccount(prompter),
    );
    this.current = { sessionId: visitor.session.id, conversation };
    void reply.redirect(connectPath(visitor), 303);
  }

  @Post()
  answer(@SignedIn() visitor: Visitor, @Res() reply: FastifyReply): void {
    const fields = readFields(reply.request.body);
    this.conversationOf(visitor)?.answer(fields.get('question') ?? '', fields.get('answer') ?? '');
    void reply.redirect(connectPath(visitor), 303);
  }

  @Post('stop')
  stop(@SignedIn() visitor: Visitor, @Res() reply: FastifyReply): void {
    if (this.conversationOf(visitor)) this.end();
    void reply.redirect(`${visitor.root}/`, 303);
  }

  private end(): void {
    this.current?.conversation.stop();
    this.current = null;
  }

  private hostFor({ session }: Visitor): InstallationHost {
    if (!this.host || !session.isOperator) throw new DashboardRefusal(403, 'owner.refusal.operatorOnly');
    return this.host;
  }

  private conversationOf(visitor: Visitor): Conversation | undefined {
    this.hostFor(visitor);
    return this.current?.sessionId === visitor.session.id ? this.current.conversation : undefined;
  }

  /** Until there is any way for mail to come or go, every page offers it. */
  private async firstStep(member: Member): Promise<HtmlValue> {
    if (mailLeaves(this.settings) || !mayConnectAccount(member, this.host)) return null;
    const { items } = await this.mailboxes.list({ blogId: member.blog.id }, { limit: 1 });
    return items.length === 0 && connectButton(member);
  }
}
