import { Injectable } from '@nestjs/common';
import { mailtoUrl, PostingAddressFinder } from '#libs/authors';
import { blogUrl, ModeratorRepository, SenderRepository } from '#libs/blogs';
import type { Notice } from '#libs/notices';
import { Settings } from '#libs/settings';
import { RECIPIENT_REMOVED } from '../composing/relevance-checker.js';
import type { MailSections } from '../layout/section.js';
import { button, callout, heading, link, note, paragraph } from '../layout/sections.js';
import type { NoticeContent, NoticeContext, NoticeTemplate, Skip } from './template.js';

@Injectable()
export class InvitationTemplate implements NoticeTemplate<'invitation'> {
  constructor(
    private readonly senders: SenderRepository,
    private readonly moderators: ModeratorRepository,
    private readonly postingAddresses: PostingAddressFinder,
    private readonly settings: Settings,
  ) {}

  async write(
    { recipient, details: { role } }: Notice<'invitation'>,
    context: NoticeContext,
  ): Promise<NoticeContent | Skip> {
    const { blog, t, linksAreLocal } = context;
    const how = await (role === 'sender' ? this.howToPost(recipient, context) : this.howToModerate(recipient, context));
    if (!how) return { skip: RECIPIENT_REMOVED };
    const preheader = t(role === 'sender' ? 'invitation.senderText' : 'invitation.moderatorText', { blog: blog.title });
    const { publicUrl } = this.settings;
    const links = [
      link(t('invitation.blogLink'), blogUrl(publicUrl, blog)),
      link(t('invitation.signInLink'), `${publicUrl}/-/sign-in`),
    ];
    return {
      label: t('invitation.label'),
      title: blog.title,
      preheader,
      mayBePlain: false,
      sections: [
        heading(blog.title),
        paragraph(preheader),
        ...how,
        ...(linksAreLocal ? [] : links),
        note(t('invitation.footer')),
      ],
    };
  }

  private async howToPost(from: string, { blog, t }: NoticeContext): Promise<MailSections | null> {
    const sender = await this.senders.findAllowed(blog.id, from);
    if (!sender) return null;
    const address = await this.postingAddresses.find(blog);
    const isModerated = (await this.moderators.ofBlog(blog.id)).length > 0;
    const consent = sender.trusted ? 'invitation.trustedText' : 'invitation.previewText';
    return [
      paragraph(t(address ? 'invitation.howToPostText' : 'invitation.noAddressText', { from })),
      address && callout(address),
      address && {
        ...button(t('invitation.writeButton'), mailtoUrl(address)),
        text: '',
      },
      paragraph(t('invitation.whatBecomesText')),
      paragraph(t(isModerated ? 'invitation.moderatedText' : consent)),
    ];
  }

  private async howToModerate(address: string, { blog, t }: NoticeContext): Promise<MailSections | null> {
    return (await this.moderators.has(blog.id, address)) ? [paragraph(t('invitation.howToModerateText'))] : null;
  }
}
