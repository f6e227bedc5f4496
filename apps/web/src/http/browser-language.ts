import { catalogueLanguage, PSEUDO_LANGUAGE } from '#libs/i18n';

/** The first language of an `Accept-Language` header that the catalogue has. Browsers list theirs best first. */
export function browserLanguage(header = ''): string {
  for (const entry of header.split(',', 20)) {
    const tag = /^[a-z]{2,3}(-[a-z]{4})?(-[a-z]{2})?\b/i.exec(entry.trim())?.[0];
    if (!tag) continue;
    if (tag === PSEUDO_LANGUAGE) return tag;
    const language = catalogueLanguage(tag);
    if (language !== 'en' || /^en\b/i.test(tag)) return language;
  }
  return 'en';
}
