import { Injectable } from '@nestjs/common';
import { validate as isId } from 'uuid';
import { denialReason, type Edit, EditService, photosFinished, PostRepository, type Revision } from '#libs/posts';
import { figuresOf } from '#libs/rendering';
import { type FormResponse, pollUntil, type ReloadReview } from './form-response.js';
import { editorPage } from '../pages/editor-page.js';
import { undoQuery } from '../pages/private-details.js';
import type { Review } from '../review.js';
import { previewWithMessage } from './decision-form.js';
import { changedFields, readEdit } from './edit-fields.js';
import { type FormFields, InvalidFieldError } from './fields.js';

const DECISION_FIELDS = ['action', 'revision', 'state', 'at', 'reason'];
const STALE = 'The post changed after that page was loaded, so nothing was saved. This is how it stands now.';

/** The editor, and the preview's buttons that remove something or bring it back. Neither ever publishes. */
@Injectable()
export class EditForm {
  constructor(
    private readonly editService: EditService,
    private readonly posts: PostRepository,
  ) {}

  /** Null if the fields change nothing and come with an `action`, which is then for `DecisionForm`. */
  async submit(review: Review, fields: FormFields, reload: ReloadReview): Promise<FormResponse | null> {
    const { post, actor, by, path } = review;
    const action = fields.get('action');
    const consents = action === 'publish' || action === 'schedule' || action === 'at-once';
    const onlyDecides = [...fields.keys()].every((name) => DECISION_FIELDS.includes(name));
    if (action !== undefined && (!consents || onlyDecides)) return null;
    const base = await this.findRevision(review, fields.get('revision') ?? '');
    const changed = base ? changedFields(fields, base) : new Map<string, string>();
    if (action !== undefined && changed.size === 0) return null;
    const blocker = denialReason(post, by);
    if (blocker) return previewWithMessage(review, 409, `Nothing was saved. ${review.t(blocker)}`);
    if (!base) return previewWithMessage(review, 409, STALE);

    let edit: Edit;
    try {
      edit = readEdit(fields, base);
    } catch (error) {
      if (!(error instanceof InvalidFieldError)) throw error;
      if (base !== review.revision) return staleEditor(review, changed);
      return { status: 400, page: editorPage(review, { message: error.message, typed: fields }) };
    }
    const step = fields.get('step');
    if (step?.startsWith('revert:')) {
      const revertTo = await this.findRevision(review, step.slice('revert:'.length));
      if (!revertTo) return previewWithMessage(review, 409, STALE);
      edit = { revertTo };
    }
    const result = await this.editService.edit(post.id, actor, edit, { baseRevisionId: base.id });
    if (result.outcome === 'impossible')
      return previewWithMessage(await reload(), 409, `Nothing was saved. ${review.t(result.reason)}`);
    const inEditor = fields.has('title');
    if (result.outcome === 'stale') {
      return inEditor ? staleEditor(await reload(), changed) : previewWithMessage(await reload(), 409, STALE);
    }
    const after = await pollUntil(reload, ({ revision, photos }) => photosFinished(revision, photos));
    if (edit.removeDetails) return { redirectTo: `${path}?${undoQuery(base, after.revision)}` };
    return {
      redirectTo: inEditor && step ? `${path}/edit#item-${figureNumberAfter(step, base, after.revision)}` : path,
    };
  }

  private async findRevision({ revision, post }: Review, id: string): Promise<Revision | null> {
    const base = id === revision.id ? revision : isId(id) ? await this.posts.findRevision(id) : null;
    return base?.postId === post.id ? base : null;
  }
}

function staleEditor(review: Review, changed: FormFields): FormResponse {
  const unsaved = [...changed.values()].filter((text) => text.trim());
  const message = unsaved.length > 0 ? `${STALE} What you typed is quoted below.` : STALE;
  return { status: 409, page: editorPage(review, { message, unsaved }) };
}

/** The editor opens again at the photo that was worked on, or where it was. */
function figureNumberAfter(step: string, before: Revision, after: Revision): number {
  const placeIn = ({ blocks }: Revision): number => figuresOf(blocks).findIndex(({ id }) => step.endsWith(id)) + 1;
  return placeIn(after) || Math.min(placeIn(before), figuresOf(after.blocks).length);
}
