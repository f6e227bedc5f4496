import base from './messages/en.json' with { type: 'json' };
import review from './messages/en.review.json' with { type: 'json' };
import editor from './messages/en.editor.json' with { type: 'json' };
import search from './messages/en.search.json' with { type: 'json' };
import pictures from './messages/en.pictures.json' with { type: 'json' };
import notices from './messages/en.notices.json' with { type: 'json' };
import reasons from './messages/en.reasons.json' with { type: 'json' };
import signIn from './messages/en.sign-in.json' with { type: 'json' };
import dashboard from './messages/en.dashboard.json' with { type: 'json' };
import author from './messages/en.author.json' with { type: 'json' };
import owner from './messages/en.owner.json' with { type: 'json' };
import pages from './messages/en.pages.json' with { type: 'json' };
import console from './messages/en.console.json' with { type: 'json' };
import readers from './messages/en.readers.json' with { type: 'json' };
import postMail from './messages/en.post-mail.json' with { type: 'json' };
import comments from './messages/en.comments.json' with { type: 'json' };
import byMail from './messages/en.by-mail.json' with { type: 'json' };

export const ENGLISH_MESSAGES = {
  ...base,
  ...review,
  ...editor,
  ...search,
  ...pictures,
  ...notices,
  ...reasons,
  ...signIn,
  ...dashboard,
  ...author,
  ...owner,
  ...pages,
  ...console,
  ...readers,
  ...postMail,
  ...comments,
  ...byMail,
};
