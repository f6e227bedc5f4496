import { Injectable } from '@nestjs/common';
import type { Notice } from '#libs/notices';
import { SIGN_IN_MINUTES, SignInRepository, signInSecrets, signInUrl } from '#libs/sessions';
import { Settings, Vault } from '#libs/settings';
import { codeSection } from '../layout/code-section.js';
import { button, heading, paragraph } from '../layout/sections.js';
import type { NoticeContent, NoticeContext, NoticeTemplate, Skip } from './template.js';

@Injectable()
export class SignInTemplate implements NoticeTemplate<'sign-in'> {
  constructor(
    private readonly signIns: SignInRepository,
    private readonly vault: Vault,
    private readonly settings: Settings,
  ) {}

  async write({ details }: Notice<'sign-in'>, { blog, t, canReply }: NoticeContext): Promise<NoticeContent | Skip> {
    // Whoever reads the outbox, or the log that it is printed in, could become this person in all of their blogs.
    if (!canReply)
      return { skip: 'A sign-in mail is never kept in the local outbox. `mailroll sign-in` makes a link.' };
    if (!(await this.signIns.findUsable(details.signInId))) return { skip: 'Its link had ended by then.' };
    const { link, code } = signInSecrets(this.vault, details.signInId);
    const intro = t('signInMail.intro', { minutes: SIGN_IN_MINUTES });
    return {
      label: t('signInMail.label'),
      title: blog.title,
      preheader: intro,
      mayBePlain: false,
      signsIn: true,
      // The words come first, so that an inbox's preview ends before the link and the code.
      sections: [
        heading(t('signInMail.title')),
        paragraph(intro),
        paragraph(t('signInMail.warning')),
        button(t('signInMail.button'), signInUrl(this.settings.publicUrl, link)),
        paragraph(t('signInMail.codeIntro')),
        codeSection(code),
      ],
    };
  }
}
