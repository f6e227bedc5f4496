import { sliceLine } from '../body/edit-line.js';
import type { Line } from '../body/line.js';
import { REASONS } from './reasons.js';

// In HTML and in flowed text, a signature's lines may run together.
const BEGIN = '-----BEGIN PGP SIGNATURE-----';
const END = '-----END PGP SIGNATURE-----';

/** A mail signed with inline PGP (RFC 4880, section 7) keeps its text and loses the frame around it. */
export function trimArmour(lines: Line[]): Line[] {
  let within: 'nothing' | 'header' | 'text' | 'signature' = 'nothing';
  const lastEnd = lines.findLastIndex((line) => line.text.endsWith(END));
  return lines.map((line, index) => {
    if (index > lastEnd || line.quote > 0 || line.file || line.mail) return line;
    if (line.text === '-----BEGIN PGP SIGNED MESSAGE-----') within = 'header';
    else if (line.text.startsWith(BEGIN)) within = 'signature';
    else if (within === 'header' && !/^(Hash|Charset):/.test(line.text)) within = 'text';
    if (within === 'nothing') return line;
    if (within === 'text') return line.text.startsWith('- -') ? sliceLine(line, 2) : line;
    if (line.text.endsWith(END)) within = 'nothing';
    return { ...line, cut: REASONS.armour };
  });
}
