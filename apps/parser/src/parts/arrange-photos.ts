import { type Message, message } from '#libs/i18n';
import { BLANK, type Line } from '../body/line.js';
import type { DraftPart } from '../draft.js';

export interface Arranged {
  /** Only photos and videos are left among their files, and none of those is cut. */
  lines: Line[];
  remarks: Message[];
}

/** Leaves the shown files at their places, or moves them to where `#img1#` asks. */
export function arrangePhotos(all: Line[], shown: Set<Line>): Arranged {
  const figures = all.filter((line) => shown.has(line));
  const moved = new Set<Line>();
  const missing = new Set<number>();
  const placed = all.map((line): Line => {
    if (!line.wanted || line.cut) return line;
    const { number, caption } = line.wanted;
    const figure = figures[number - 1];
    if (!figure) missing.add(number);
    if (!figure?.file || moved.has(figure)) return BLANK;
    moved.add(figure);
    return { ...BLANK, file: { ...figure.file, caption } };
  });
  const lines = placed.flatMap((line, index) => {
    if (!all[index]?.file) return [line];
    return shown.has(line) && !moved.has(line) ? [{ ...line, cut: undefined }] : [];
  });
  const marks = [...missing].slice(0, 5).map((number) => `#img${number}#`);
  return { lines, remarks: marks.length > 0 ? [message('remark.noPhotoForMarks', { marks })] : [] };
}

/** What the author should know about pictures that are not in the post. */
export function pictureRemarks(lines: Line[], parts: DraftPart[]): Message[] {
  const unreadable = parts.filter((part) => part.role === 'unreadable');
  const absent = lines.filter(
    ({ file, cut, zone }) =>
      file?.part === null && !cut && !zone && (file.width ?? Infinity) > 120 && (file.height ?? Infinity) > 60,
  ).length;
  return [
    absent > 0 && message('remark.linkedPictures', { count: absent }),
    unreadable.length > 0 && message('remark.unreadableAttachments', { count: unreadable.length }),
  ].filter((remark) => remark !== false);
}
