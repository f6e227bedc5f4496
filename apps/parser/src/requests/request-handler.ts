import { Injectable } from '@nestjs/common';
import { type Blog, LanguageResolver, SenderRepository } from '#libs/blogs';
import { message } from '#libs/i18n';
import type { Authentication, Mail } from '#libs/mails';
import { PostRepository, ReviewRequester } from '#libs/posts';
import { SignInMailer } from '#libs/sessions';
import type { Claim } from '#libs/work';
import type { Draft } from '../draft.js';
import { hasFiles, mayBeRequest, readRequest } from './read-request.js';

/** Answers "help", or "unpublish" without a key, with a link. Anyone can forge such a mail, so it decides nothing. */
@Injectable()
export class RequestHandler {
  constructor(
    private readonly languages: LanguageResolver,
    private readonly senders: SenderRepository,
    private readonly posts: PostRepository,
    private readonly reviewRequester: ReviewRequester,
    private readonly signInMailer: SignInMailer,
  ) {}

  /** False if the mail is a post. An import or a replay always is, and so is what a device sends. */
  async handle(claim: Claim<Mail>, blog: Blog, draft: Draft, authentication?: Authentication): Promise<boolean> {
    const mail = claim.row;
    const author = mail.addressOnRecord;
    if (!author || !mayBeRequest(draft) || mail.via === 'import' || mail.replayedAt || mail.fromDevice) return false;
    const { language } = await this.languages.translatorFor(blog, author);
    const request = readRequest(draft, [language, blog.language]);
    if (!request) return false;
    const authors = await this.senders.addressesOfPerson(blog.id, author);
    const post = request !== 'help' && (await this.posts.findMeantBy(blog.id, authors, draft));
    if (!post && (hasFiles(draft) || request === 'explained action')) return false;
    if (authentication?.verdict === 'failed') {
      await claim.refuse(authentication.summary);
      return true;
    }
    await claim.refuse(message(post ? 'mailRefusal.askedForLink' : 'mailRefusal.askedForHelp'), () =>
      post
        ? this.reviewRequester.sendLinkToAuthor(post.id)
        : this.signInMailer.sendGuide(mail, author, `/blogs/${blog.slug}/posts`),
    );
    return true;
  }
}
