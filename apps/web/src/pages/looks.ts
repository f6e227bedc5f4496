import type { Blog, Look } from '#libs/blogs';
import { asset } from './assets.js';
import { PAGE_WIDTH, type RowShape } from './tiles.js';

/** How wide a cropped cover is, in vw, and the width over height that it is cropped to. */
export type CoverBox = [width: number, aspect: number];

/** A look is a style sheet. The rest tells the server how large that sheet shows photos, for their rows and `sizes`. */
interface LookLayout {
  sheet?: string;
  galleryRows(photos: number): RowShape;
  /** For a look that crops the covers in a list, instead of setting them in rows. */
  covers?: {
    boxes(index: number): { narrow: CoverBox; wide: CoverBox };
    onFirstScreen: number;
  };
}

/** On a phone a few photos each get the whole width, and many share rows. */
const phoneRows = (photos: number): number => (photos <= 4 ? 1.1 : photos <= 12 ? 2.2 : 3.2);

const LAYOUTS: Record<Look, LookLayout> = {
  journal: { galleryRows: (photos) => ({ wide: 2.7, narrow: phoneRows(photos), width: PAGE_WIDTH }) },
  grid: {
    sheet: 'look-grid.css',
    galleryRows: (photos) => ({
      wide: photos <= 4 ? 3 : 5,
      narrow: photos <= 2 ? 1.1 : photos <= 6 ? 2.2 : 3.4,
      width: PAGE_WIDTH,
    }),
    covers: { boxes: () => ({ narrow: [33, 1], wide: [19, 1] }), onFirstScreen: 10 },
  },
  magazine: {
    sheet: 'look-magazine.css',
    galleryRows: (photos) => ({ wide: photos <= 12 ? 2.1 : 3, narrow: phoneRows(photos), width: null }),
    covers: { boxes: magazineBoxes, onFirstScreen: 1 },
  },
};

export function layoutOf({ look }: Pick<Blog, 'look'>): LookLayout {
  // During an upgrade, a blog may have a look of the next release.
  return LAYOUTS[look] ?? LAYOUTS.journal;
}

/** Goes after the other sheets, which are the journal. */
export function lookStyles(blog: Pick<Blog, 'look'>): string {
  const { sheet } = layoutOf(blog);
  return sheet ? asset(sheet) : '';
}

function magazineBoxes(index: number): { narrow: CoverBox; wide: CoverBox } {
  const width = index === 0 ? 100 : index % 6 === 0 ? 61 : index % 6 < 3 ? 45 : 29;
  return { narrow: index % 3 === 0 ? [100, 1] : [44, 0.8], wide: [width, width === 29 ? 0.8 : 1.5] };
}
