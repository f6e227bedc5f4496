import type { Translator } from '#libs/i18n';

/** One line of at most `maxLength` characters, cut at a space where there is one near. */
export function shortenLine(text: string, maxLength: number): string {
  const characters = Array.from(
    text
      .slice(0, maxLength * 8)
      .replace(/[\s\p{Cc}]+/gu, ' ')
      .trim(),
  );
  if (characters.length <= maxLength) return characters.join('');
  return `${characters
    .slice(0, maxLength - 1)
    .join('')
    .replace(/ \S{0,20}$/, '')}…`;
}

export function formatDateTimeWithZone(t: Translator, time: Date | string, timeZone: string): string {
  return new Date(time).toLocaleString(t.locales, {
    timeZone,
    day: 'numeric',
    month: 'long',
    year: 'numeric',
    hour: '2-digit',
    minute: '2-digit',
    timeZoneName: 'short',
  });
}
