import type { Line, Span } from './line.js';

/** What a match becomes: other text, a line of its own, or (null) itself. */
export type Replacement = string | Line | null;

/** Replaces each match of a global pattern and keeps the formatting around it. A line left empty is dropped. */
export function replaceIn(line: Line, pattern: RegExp, replace: (match: RegExpExecArray) => Replacement): Line[] {
  if (line.text.search(pattern) < 0) return [line];
  const next = spanCutter(line);
  const lines: Line[] = [];
  let spans: Span[] = [];
  let end = 0;
  const flush = (): void => {
    const rest = withSpans(line, spans);
    if (rest.text) lines.push(lines.length > 0 ? { ...rest, continues: true } : rest);
    spans = [];
  };
  for (const match of line.text.matchAll(pattern)) {
    const replacement = replace(match);
    if (replacement === null) continue;
    for (const span of next(match.index - end)) spans.push(span);
    next(match[0].length);
    end = match.index + match[0].length;
    if (typeof replacement === 'string') {
      // Of the spaces on both sides of something removed, one is enough.
      if (!replacement && line.text[match.index - 1] === ' ' && line.text[end] === ' ') next((end++, 1));
      spans.push({ text: replacement, marks: [] });
    } else {
      flush();
      lines.push(replacement);
    }
  }
  if (end === 0) return [line];
  spans = spans.concat(next(line.text.length - end));
  flush();
  return lines;
}

export function sliceLine(line: Line, start: number, end = line.text.length): Line {
  const next = spanCutter(line);
  next(start);
  return withSpans(line, next(end - start));
}

export function joinLines(first: Line, second: Line): Line {
  return withSpans(first, [...spansOf(first), { text: ' ', marks: [] }, ...spansOf(second)]);
}

export function spansOf(line: Line): Span[] {
  return line.spans ?? [{ text: line.text, marks: [] }];
}

/** The line with these spans, less the white space at its ends. */
export function withSpans(line: Line, all: Span[]): Line {
  const worded = (span: Span): boolean => span.text.trim() !== '';
  const keepsIndent = line.style === 'pre';
  const spans = all
    .slice(keepsIndent ? 0 : Math.max(0, all.findIndex(worded)), all.findLastIndex(worded) + 1)
    .map((span, index, { length }) => {
      const text = index === 0 && !keepsIndent ? span.text.trimStart() : span.text;
      return { ...span, text: index === length - 1 ? text.trimEnd() : text };
    });
  const formatted = spans.some((span) => span.href || span.marks.length > 0);
  return { ...line, text: spans.map((span) => span.text).join(''), spans: formatted ? spans : undefined };
}

/** Hands out a line's spans, so many characters at a time. */
function spanCutter(line: Line): (count: number) => Span[] {
  const spans = spansOf(line);
  let index = 0;
  let offset = 0;
  return (count) => {
    const taken: Span[] = [];
    for (let span = spans[index]; span && count > 0; span = spans[index]) {
      const text = span.text.slice(offset, offset + count);
      taken.push({ ...span, text });
      count -= text.length;
      offset += text.length;
      if (offset >= span.text.length) [index, offset] = [index + 1, 0];
    }
    return taken;
  };
}
