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
    let total = 0;
    // The widest that the row may be, before one of its photos gets too little of it.
    let most = Infinity;
    for (let start = end - 1; start >= Math.max(0, end - MAX_PER_ROW); start--) {
      const aspect = aspects[start] ?? 0;
      total += aspect;
      most = Math.min(most, aspect / (minShares[start] ?? 0));
      if (total > most) break;
      const cost = (best[start]?.cost ?? 0) + Math.log(total / rowAspect) ** 2;
      if (cost < choice.cost) choice = { cost, start };
    }
    best.push(choice);
  }
  const rows: number[][] = [];
  for (let end = aspects.length; end > 0; end = best[end]?.start ?? 0)
    rows.unshift(aspects.slice(best[end]?.start, end));
  const positions: RowPosition[] = [];
  rows.forEach((inRow, row) => {
    const total = inRow.reduce((sum, aspect) => sum + aspect);
    for (const aspect of inRow) positions.push({ share: aspect / total, rowSize: inRow.length, row });
  });
  return positions;
}
