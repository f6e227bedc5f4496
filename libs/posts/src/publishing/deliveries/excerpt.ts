import { type Block, htmlToText } from '#libs/rendering';

const LONGEST = 200;

/** A post's first words, cut between words where its script has spaces. */
export function excerptOf(blocks: readonly Block[]): string {
  const texts = blocks.map((block) => (block.kind === 'text' ? htmlToText(block.html) : ''));
  const words = texts.join(' ').replace(/\s+/g, ' ').trim();
  const start = Array.from(words).slice(0, LONGEST).join('');
  return start === words ? words : `${start.replace(/ \S{0,30}$/, '')}…`;
}
