import { LANGUAGES } from '#libs/i18n';
import { html, type Html } from '#libs/rendering';
import type { Member } from './access.js';
import { type FieldChoice, inputField, selectField } from './components.js';
import { formField, type RefusedForm } from './forms.js';

export function addressField(member: Member, refused?: RefusedForm): Html {
  // Not of the type `email`, with which a browser refuses a pasted name or an accent.
  const attributes = html`required inputmode="email" autocomplete="off" autocapitalize="none" spellcheck="false"`;
  return inputField(formField(member, refused, { name: 'address', label: member.t('owner.addressLabel'), attributes }));
}

/** Each language under its own name. `current` may be one that the catalogue lacks. */
export function languageOptions(current: string | null): FieldChoice[] {
  return [...new Set([...LANGUAGES, current ?? 'en'])].map((tag) => ({
    value: tag,
    label: new Intl.DisplayNames([tag], { type: 'language' }).of(tag) ?? tag,
  }));
}

export function personLanguageField(member: Member, language: string | null, refused?: RefusedForm): Html {
  const { t } = member;
  const field = formField(member, refused, {
    name: 'language',
    label: t('owner.languageLabel'),
    value: language ?? '',
  });
  return selectField(field, [{ value: '', label: t('owner.blogsLanguageOption') }, ...languageOptions(language)]);
}
