const lastInLine = new Map<string, Promise<unknown>>();

/** Two blogs may share a folder, and git takes one writer at a time. */
export async function inTurn<T>(folder: string, work: () => Promise<T>): Promise<T> {
  const turn = (lastInLine.get(folder) ?? Promise.resolve()).then(work, work);
  lastInLine.set(folder, turn);
  try {
    return await turn;
  } finally {
    if (lastInLine.get(folder) === turn) lastInLine.delete(folder);
  }
}
