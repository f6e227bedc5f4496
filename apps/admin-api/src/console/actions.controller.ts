import { Body, Controller, NotFoundException, Post, Res, UseFilters, UseGuards } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import { BlogRepository, type Manager } from '#libs/blogs';
import { storedEnglish } from '#libs/i18n';
import {
  MailboxAdminService,
  MailboxRepository,
  mailboxSecret,
  type MailboxStatus,
  OperationError,
  TurnedAwayMailRepository,
  TurnedAwayService,
} from '#libs/mailboxes';
import { PostRepository } from '#libs/posts';
import { SignInService } from '#libs/sessions';
import { counted } from '#libs/text';
import { OwnershipRepository } from '../access/ownership.repository.js';
import { IdParam } from '../http/parameters.js';
import { orNotFound } from '../http/problems.js';
import { ParkedWorkRepository } from '../parked/parked-work.repository.js';
import { ParkedWorkService } from '../parked/parked-work.service.js';
import { NoticeResender } from '../posts/notice-resender.js';
import { ConsoleForms, type Outcome } from './console-forms.js';
import { type ConsoleUser, ConsoleUserParam, SignedInGuard } from './console-user.js';
import { ConsoleFilter } from './console.filter.js';
import { DASHBOARD_PAGES, sendOnward } from './pages/dashboard-links.js';

const resendForm = z.object({ state: z.string() });
const passwordForm = z.object({ url: z.string(), mailboxPassword: z.string() });
const openForm = z.object({ page: z.enum(DASHBOARD_PAGES).default('') });

/** The console's buttons. Each calls what the API's route of the same name calls. */
@ApiExcludeController()
@Controller('console')
@UseFilters(ConsoleFilter)
@UseGuards(SignedInGuard)
export class ConsoleActionsController {
  constructor(
    private readonly forms: ConsoleForms,
    private readonly ownershipRepository: OwnershipRepository,
    private readonly parked: ParkedWorkRepository,
    private readonly parkedWorkService: ParkedWorkService,
    private readonly turnedAway: TurnedAwayMailRepository,
    private readonly turnedAwayService: TurnedAwayService,
    private readonly posts: PostRepository,
    private readonly noticeResender: NoticeResender,
    private readonly mailboxes: MailboxRepository,
    private readonly mailboxAdmin: MailboxAdminService,
    private readonly blogs: BlogRepository,
    private readonly signInService: SignInService,
  ) {}

  @Post('parked/retry')
  retryAll(@ConsoleUserParam() user: ConsoleUser, @Res() reply: FastifyReply): Promise<void> {
    return this.forms.press(reply, user, async (by) => {
      const retried = await this.parkedWorkService.retryAll({ blogId: user.blog?.id }, by);
      return { says: `${counted(retried, 'step is', 'steps are')} in line again.`, tone: 'good' };
    });
  }

  @Post('parked/:id/retry')
  async retry(@ConsoleUserParam() user: ConsoleUser, @IdParam() id: string, @Res() reply: FastifyReply): Promise<void> {
    await this.blogIdInReach(user, id);
    await this.forms.press(reply, user, async (by) => {
      const row = await this.parked.find({ id, orFailing: true });
      return row && (await this.parkedWorkService.retry(row, by))
        ? { says: 'It is in line again, and comes back to stuck work if it fails.', tone: 'good' }
        : { says: 'It is no longer stuck, so there was nothing to retry.', tone: 'wait' };
    });
  }

  @Post('turned-away/:id/allow')
  async allow(@ConsoleUserParam() user: ConsoleUser, @IdParam() id: string, @Res() reply: FastifyReply): Promise<void> {
    await this.blogIdInReach(user, id);
    const mail = orNotFound(await this.turnedAway.find(id), 'such mail');
    await this.forms.press(reply, user, async (by) => {
      if (mail.state !== 'left') return { says: 'This mail no longer waits to be allowed.', tone: 'wait' };
      const { mails } = await this.turnedAwayService.allowSenderAndRefetch(mail, by);
      return { says: `${mail.sender} is allowed, and ${counted(mails, 'mail')} will be fetched.`, tone: 'good' };
    });
  }

  @Post('posts/:id/resend-notice')
  async resend(
    @ConsoleUserParam() user: ConsoleUser,
    @IdParam() id: string,
    @Body({ schema: resendForm }) shown: z.infer<typeof resendForm>,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    await this.blogIdInReach(user, id);
    const { state } = orNotFound(await this.posts.find(id), 'such post');
    await this.forms.press(reply, user, async (by) => {
      // The page may have been left open while someone else decided.
      if (state !== shown.state) return { says: `This post is ${state} by now, so nothing was sent.`, tone: 'wait' };
      await this.noticeResender.resend(id, by);
      return { says: `${state === 'held' ? 'It is released, and a' : 'A new'} notice is on its way.`, tone: 'good' };
    });
  }

  @Post('mailboxes/:id/test')
  async test(@ConsoleUserParam() user: ConsoleUser, @IdParam() id: string, @Res() reply: FastifyReply): Promise<void> {
    const mailbox = await this.mailboxInReach(user, id);
    await this.forms.press(reply, user, (by) => this.tryLogin(mailbox, by));
  }

  @Post('mailboxes/:id/password')
  async setPassword(
    @ConsoleUserParam() user: ConsoleUser,
    @IdParam() id: string,
    @Body({ schema: passwordForm }) { url, mailboxPassword }: z.infer<typeof passwordForm>,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const mailbox = await this.mailboxInReach(user, id);
    await this.forms.press(reply, user, async (by) => {
      if (!mailboxSecret.safeParse(mailboxPassword).success) {
        return { says: 'The password must be one line of text. Nothing was changed.', tone: 'bad' };
      }
      await this.mailboxAdmin.setPassword(mailbox, url, mailboxPassword, by);
      const { says, tone } = await this.tryLogin(mailbox, by);
      return { says: `The password is saved. ${says}`, tone };
    });
  }

  @Post('mailboxes/:id/resume')
  async resume(
    @ConsoleUserParam() user: ConsoleUser,
    @IdParam() id: string,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const mailbox = await this.mailboxInReach(user, id);
    await this.forms.press(reply, user, async (by) => {
      await this.mailboxAdmin.setPaused(mailbox, false, by);
      return { says: `${mailbox.name ?? mailbox.username} is read again.`, tone: 'good' };
    });
  }

  /** A link works once, so each tap gets its own. A read-only token's link is read-only. */
  @Post('posts/:id/open')
  async openPost(
    @ConsoleUserParam() user: ConsoleUser,
    @IdParam() id: string,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const blog = await this.blogs.get(await this.blogIdInReach(user, id));
    const post = orNotFound(await this.posts.find(id), 'such post');
    sendOnward(reply, (await this.signInService.linkFor(user, blog, { path: `/posts/${post.id}` })).url);
  }

  @Post('blogs/:id/open')
  async openBlog(
    @ConsoleUserParam() user: ConsoleUser,
    @IdParam() id: string,
    @Body({ schema: openForm }) { page }: z.infer<typeof openForm>,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const blog = await this.blogs.get(await this.blogIdInReach(user, id));
    sendOnward(reply, (await this.signInService.linkFor(user, blog, { path: page })).url);
  }

  private async tryLogin(mailbox: MailboxStatus, by: Manager): Promise<Outcome> {
    const name = mailbox.name ?? mailbox.username;
    try {
      const result = await this.mailboxAdmin.testAndFetch(mailbox, by);
      if (!result.ok) return { says: `The test of ${name} failed. ${storedEnglish(result.problem)}`, tone: 'bad' };
      return {
        says: `The login of ${name} works, and its folder holds ${counted(result.mails, 'mail')}.`,
        tone: 'good',
      };
    } catch (error) {
      if (!(error instanceof OperationError)) throw error;
      return { says: `${name} could not be tested. ${error.message}`, tone: 'wait' };
    }
  }

  private async mailboxInReach(user: ConsoleUser, id: string): Promise<MailboxStatus> {
    await this.blogIdInReach(user, id);
    return orNotFound(await this.mailboxes.find(id), 'such mailbox');
  }

  /** The blog of any row. Another blog's row gets a 404, as if it did not exist. */
  private async blogIdInReach({ blog }: ConsoleUser, id: string): Promise<string> {
    const blogId = (await this.ownershipRepository.blogIdsOf([id])).get(id.toLowerCase());
    if (!blogId || (blog && blog.id !== blogId)) throw new NotFoundException('Nothing has this id.');
    return blogId;
  }
}
