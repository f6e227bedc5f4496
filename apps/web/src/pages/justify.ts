export interface RowPosition {
  /** Of its row's width, once the gaps are taken off. */
  share: number;
  rowSize: number;
  row: number;
}

const MAX_PER_ROW = 5;

/**
 * Breaks photos, in their order, into rows that each fill the width at one height, so that none is cropped. Of all
 * the ways, it takes the one whose rows come closest to `rowAspect`. Aspects are width over height. No photo gets
 * less of its row than `minShares` has for it.
 */
export function justify(
  aspects: readonly number[],
  rowAspect: number,
  minShares: readonly number[] = [],
): RowPosition[] {
  const best = [{ cost: 0, start: 0 }];
  for (let end = 1; end <= aspects.length; end++) {
    let choice = { cost: Infinity, start: end - 1 };
    for (let start = end - 1; start >= Math.max(0, end - MAX_PER_ROW); start--) {
      const inRow = aspects.slice(start, end);
      const total = sum(inRow);
      if (inRow.some((aspect, at) => aspect / total < (minShares[start + at] ?? 0))) break;
      const cost = (best[start]?.cost ?? 0) + Math.log(total / rowAspect) ** 2;
      if (cost < choice.cost) choice = { cost, start };
    }
    best.push(choice);
  }
  const rows: number[][] = [];
  for (let end = aspects.length; end > 0; end = best[end]?.start ?? 0)
    rows.unshift(aspects.slice(best[end]?.start, end));
  return rows.flatMap((inRow, row) =>
    inRow.map((aspect) => ({ share: aspect / sum(inRow), rowSize: inRow.length, row })),
  );
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
