import { Parser } from 'htmlparser2';

/** An element. The same object stands for it in the style of every character that it holds. */
export interface Tag {
  name: string;
  href?: string;
  start?: string;
}

export interface Style {
  /** The paragraph, list and so on around a character, from the outside in. */
  boxes: Tag[];
  /** Its links and emphasis. */
  marks: Tag[];
}

/** A text block as the words that an author edits, with the style of each UTF-16 unit kept beside them. */
export interface Flat {
  text: string;
  /** Null for the line ends that stand between two boxes. */
  styles: (Style | null)[];
}

/** Stands for `<hr>`. */
export const RULE = '———';

const BOX = /^(p|h[1-6]|ul|ol|li|blockquote|pre|hr)$/;

export function flatten(markup: string): Flat {
  const units: string[] = [];
  const styles: Flat['styles'] = [];
  let style: Style = { boxes: [], marks: [] };
  let crossed = false;
  const within = (boxes: Tag[] | undefined, name: string): boolean => boxes?.some((box) => box.name === name) ?? false;

  function push(text: string, as: Style | null): void {
    for (const unit of text.split('')) {
      units.push(unit);
      styles.push(as);
    }
  }

  function dropLast(unwanted: string): void {
    while (units.length > 0 && unwanted.includes(units.at(-1) ?? '')) units.length = --styles.length;
  }

  function write(raw: string): void {
    const verbatim = within(style.boxes, 'pre');
    const atStart = crossed || units.length === 0;
    let text = verbatim ? raw.replace(/\r\n?/g, '\n') : raw.replace(/[ \t\r\n]+/g, ' ');
    if (!verbatim && (atStart || ' \n'.includes(units.at(-1) ?? ''))) text = text.replace(/^ /, '');
    if (atStart) text = text.replace(/^\n+/, '');
    if (!text) return;
    if (crossed) {
      dropLast(' \n');
      const inOneList = within(style.boxes, 'li') && style.boxes[0] === styles.at(-1)?.boxes[0];
      if (units.length > 0) push(inOneList ? '\n' : '\n\n', null);
    }
    crossed = false;
    push(text, style);
  }

  new Parser({
    ontext: write,
    onopentag(name, { href, start }) {
      if (name === 'br') {
        dropLast(' ');
        if (!crossed && units.length > 0) push('\n', style);
      } else if (BOX.test(name)) {
        [style, crossed] = [{ ...style, boxes: [...style.boxes, { name, start }] }, true];
        if (name === 'hr') write(RULE);
      } else style = { ...style, marks: [...style.marks, { name, href }] };
    },
    onclosetag(name) {
      if (BOX.test(name)) [style, crossed] = [{ ...style, boxes: style.boxes.slice(0, -1) }, true];
      else if (name !== 'br') style = { ...style, marks: style.marks.slice(0, -1) };
    },
  }).end(markup);
  dropLast(' \n');
  return { text: units.join(''), styles };
}
