import fc from 'fast-check';
import { expect, it } from 'vitest';
import { contactCard } from './contact-card.js';

it('keeps any title in its own field, in short lines', () => {
  const titles = fc.array(fc.constantFrom('a', ' ', ';', ',', '\\', '東', '🙂', '\r\nTEL:1'), { maxLength: 80 });
  const holds = fc.property(titles, (pieces) => {
    const name = pieces.join('');
    const card = contactCard({ name, address: 'blog+x@example.org', url: 'https://example.org/' });
    for (const line of card.split('\r\n')) expect(Buffer.byteLength(line)).toBeLessThanOrEqual(75);
    const lines = card.replaceAll('\r\n ', '').trimEnd().split('\r\n');
    expect(lines.map((line) => line.split(/[:;]/)[0]).join()).toBe('BEGIN,VERSION,N,FN,EMAIL,URL,END');
    expect(lines[3].slice(3).replace(/\\(.)/g, '$1')).toBe(name.replaceAll('\r\n', ' '));
  });
  fc.assert(holds);
});
