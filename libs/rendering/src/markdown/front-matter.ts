export type FrontMatterValue = string | number | boolean | Date | readonly string[] | null | undefined;

/** YAML front matter. The keys are ours and the values may be anyone's; empty ones are left out. */
export function frontMatter(fields: Record<string, FrontMatterValue>): string {
  const lines = Object.entries(fields).flatMap(([key, value]) => {
    const written = writeValue(value);
    return written ? [`${key}: ${written}\n`] : [];
  });
  return `---\n${lines.join('')}---\n`;
}

function writeValue(value: FrontMatterValue): string {
  if (value === null || value === undefined) return '';
  if (value instanceof Date) return value.toISOString().replace(/\.\d+Z$/, 'Z');
  if (typeof value === 'string') return quoted(value);
  if (typeof value !== 'object') return String(value);
  return value.length > 0 ? `[${value.map(quoted).join(', ')}]` : '';
}

/** JSON's strings are YAML's too, but for the characters that YAML forbids or takes for a line break. */
function quoted(text: string): string {
  const unicode = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(text.replace(/\p{Cs}/gu, '\ufffd')).replace(
    /[{\u007f-\u009f\u2028\u2029\ufeff\ufffe\uffff]/g,
    unicode,
  );
}
