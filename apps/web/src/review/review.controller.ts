import { Body, Controller, Get, Ip, Param, Post, Query, Res, UseFilters } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { denialReason } from '#libs/posts';
import type { FormResponse } from './forms/form-response.js';
import { InvalidLinkFilter } from './invalid-link.filter.js';
import { DecisionForm, previewWithMessage } from './forms/decision-form.js';
import { EditForm } from './forms/edit-form.js';
import { readFields, InvalidFieldError } from './forms/fields.js';
import { ReviewLoader } from './review-loader.js';
import { VersionLoader } from './version-loader.js';
import { editorPage } from './pages/editor-page.js';
import { expiredPage } from './pages/expired-page.js';
import { previewPage } from './pages/preview-page.js';
import { undoTarget } from './pages/private-details.js';

/** Mail scanners open every link, so only the POST changes anything. */
@Controller('review/:token')
@UseFilters(InvalidLinkFilter)
export class ReviewController {
  constructor(
    private readonly reviewLoader: ReviewLoader,
    private readonly versionLoader: VersionLoader,
    private readonly decisionForm: DecisionForm,
    private readonly editForm: EditForm,
  ) {}

  @Get()
  async preview(
    @Param('token') token: string,
    @Ip() client: string,
    @Query() query: unknown,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const review = await this.reviewLoader.load(token, client);
    if (!review.by.expired) {
      const fields = readFields(query);
      const shown = await this.versionLoader.forPreview(review, fields.get('version'));
      return previewPage(shown, undefined, undoTarget(shown, fields)).sendUncached(reply);
    }
    // Not 410 while the link can still unpublish, nor just after it has.
    const undoes = review.post.approvedRevisionId !== null || review.post.state === 'unpublished';
    expiredPage(review).sendUncached(reply, undoes ? 200 : 410);
  }

  @Get('edit')
  async editor(@Param('token') token: string, @Ip() client: string, @Res() reply: FastifyReply): Promise<void> {
    const review = await this.reviewLoader.load(token, client);
    send(
      reply,
      denialReason(review.post, review.by) ? { redirectTo: review.path } : { status: 200, page: editorPage(review) },
    );
  }

  @Post()
  async submit(
    @Param('token') token: string,
    @Ip() client: string,
    @Body() body: unknown,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const reload = () => this.reviewLoader.load(token, client);
    const review = await reload();
    const fields = readFields(body);
    try {
      const edited = await this.editForm.submit(review, fields, reload);
      send(reply, edited ?? (await this.decisionForm.submit(review, fields, reload)));
    } catch (error) {
      if (!(error instanceof InvalidFieldError)) throw error;
      send(reply, previewWithMessage(review, 400, error.message));
    }
  }
}

function send(reply: FastifyReply, response: FormResponse): void {
  if ('page' in response) response.page.sendUncached(reply, response.status);
  else void reply.header('cache-control', 'no-store').redirect(response.redirectTo, 303);
}
