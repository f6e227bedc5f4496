import { Injectable } from '@nestjs/common';
import { PostingAddressFinder } from '#libs/authors';
import { type Notice, shownReplyWord } from '#libs/notices';
import { SIGN_IN_MINUTES, SignInRepository, signInSecrets, signInUrl } from '#libs/sessions';
import { Settings, Vault } from '#libs/settings';
import { button, callout, heading, note, paragraph } from '../layout/sections.js';
import type { NoticeContent, NoticeContext, NoticeTemplate } from './template.js';

@Injectable()
export class GuideTemplate implements NoticeTemplate<'guide'> {
  constructor(
    private readonly signIns: SignInRepository,
    private readonly postingAddresses: PostingAddressFinder,
    private readonly vault: Vault,
    private readonly settings: Settings,
  ) {}

  async write({ details, recipient }: Notice<'guide'>, { blog, t, canReply }: NoticeContext): Promise<NoticeContent> {
    const { mailId, signInId } = details;
    // As with the sign-in mail, the local outbox never holds a link that signs someone in.
    const link = canReply && (await this.signIns.findUsable(signInId)) && signInSecrets(this.vault, signInId).link;
    const address = await this.postingAddresses.find(blog);
    const preheader = t('guideMail.intro');
    return {
      label: t('guideMail.label'),
      title: blog.title,
      preheader,
      mailId,
      mayBePlain: false,
      signsIn: true,
      sections: [
        heading(blog.title),
        paragraph(preheader),
        paragraph(t('guideMail.postsText')),
        button(t('guideMail.postsButton'), signInUrl(this.settings.publicUrl, link || undefined)),
        link ? note(t('guideMail.linkWarning', { minutes: SIGN_IN_MINUTES })) : null,
        address && paragraph(t('invitation.howToPostText', { from: recipient })),
        address && callout(address),
        paragraph(t('invitation.whatBecomesText')),
        paragraph(t('guideMail.unpublishText', { word: shownReplyWord(t, 'unpublish') })),
      ],
    };
  }
}
