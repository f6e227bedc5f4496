const ENGLISH = {
  archive: 'Archive',
  tags: 'Tags',
  search: 'Search',
  feed: 'Feed',
  older: 'Older',
  newer: 'Newer',
  photo: 'Photo',
  photos: 'Photos',
  close: 'Close',
  previous: 'Previous',
  next: 'Next',
  empty: 'Nothing here yet.',
  noMatch: 'Nothing was found.',
  notFound: 'There is no such page.',
  locked: 'This blog is private.',
  password: 'Password',
  enter: 'Enter',
  wrongPassword: 'That is not the password.',
  tooManyTries: 'Too many tries. Wait a few minutes.',
};

export type Words = typeof ENGLISH;

const TRANSLATIONS: Record<string, Words> = {};

export function wordsIn(language: string): Words {
  return TRANSLATIONS[new Intl.Locale(language).language] ?? ENGLISH;
}
