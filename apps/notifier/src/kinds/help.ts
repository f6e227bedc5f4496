import { Injectable } from '@nestjs/common';
import type { Notice } from '#libs/notices';
import { button, heading, type Line, list, paragraph } from '../layout/pieces.js';
import { Showing } from '../writing/showing.js';
import type { Kind, Occasion, Wording } from './kind.js';

const UNDECIDED: Line[] = [
  { name: 'publish', says: 'puts it on the blog' },
  { name: 'reject', says: 'drops it' },
];
const DECIDED: Line[] = [{ name: 'unpublish', says: 'takes it off the blog' }];
const EDITS: Line[] = [
  { says: 'A line such as “title: Lisbon” or “tags: travel, trams” changes that.' },
  { says: 'Attached photos are added.' },
];

@Injectable()
export class HelpKind implements Kind<'help'> {
  constructor(private readonly showing: Showing) {}

  async write(notice: Notice<'help'>, { reviewUrl }: Occasion): Promise<Wording> {
    const { post, revision } = await this.showing.postOf(notice);
    const teaser = 'Your reply was not clear to Mailroll, so nothing has changed.';
    const words = [
      ...(post.approvedRevisionId === post.latestRevisionId ? [] : UNDECIDED),
      ...(post.approvedRevisionId ? DECIDED : []),
    ];
    return {
      label: 'Reply not understood',
      title: revision.title,
      teaser,
      mailId: notice.details.mailId,
      link: reviewUrl,
      pieces: [
        heading(revision.title),
        paragraph(teaser),
        notice.details.leftOut && paragraph(notice.details.leftOut),
        list('Reply with one word, and nothing else', words),
        list('Or change it', EDITS),
        button('Open the post', reviewUrl),
      ],
    };
  }
}
