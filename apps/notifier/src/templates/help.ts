import { Injectable } from '@nestjs/common';
import { type ActionWord, COMMAND_WORDS, type Notice } from '#libs/notices';
import { callout, heading, type ListEntry, link, list, note, paragraph } from '../layout/sections.js';
import { PreviewLoader } from '../composing/preview-loader.js';
import { LAST_ANSWER } from './answer.js';
import type { NoticeTemplate, NoticeContext, NoticeContent } from './template.js';

const EFFECTS: Record<ActionWord, string> = {
  publish: 'puts it on the blog',
  reject: 'drops it',
  unpublish: 'takes it off the blog',
};
const EDITS: ListEntry[] = [
  { says: 'A line such as “title: Lisbon” or “tags: travel, trams” changes that.' },
  { says: 'Attached photos are added.' },
];

@Injectable()
export class HelpTemplate implements NoticeTemplate<'help'> {
  constructor(private readonly previewLoader: PreviewLoader) {}

  async write(notice: Notice<'help'>, { reviewUrl, canReply }: NoticeContext): Promise<NoticeContent> {
    const { post, revision } = await this.previewLoader.loadPost(notice);
    const preheader = 'Your reply was not clear to Mailroll, so nothing has changed.';
    const { mailId, line, leftOut, isLast } = notice.details;
    const actions: ActionWord[] = post.approvedRevisionId === post.latestRevisionId ? [] : ['publish', 'reject'];
    if (post.approvedRevisionId) actions.push('unpublish');
    const words = actions.map((action): ListEntry => ({ name: COMMAND_WORDS[action], says: EFFECTS[action] }));
    return {
      label: 'Reply not understood',
      title: revision.title,
      preheader,
      mailId,
      link: reviewUrl,
      sections: [
        heading(revision.title),
        paragraph(preheader),
        callout(
          line ? `This line was not understood: “${line}”` : 'It held no command. An emoji or a reaction is none.',
        ),
        leftOut && paragraph(leftOut),
        canReply && { ...paragraph('Press a button, and send the mail that it opens.'), brief: '', offers: actions },
        list('Reply with one word, and nothing else', words),
        list('Or change it', EDITS),
        link('Open the post', reviewUrl),
        isLast && note(LAST_ANSWER, LAST_ANSWER),
      ],
    };
  }
}
