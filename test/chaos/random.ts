import { createHash } from 'node:crypto';

export type Random = ReturnType<typeof randomOf>;

/** Each subject has a sequence of its own, so what one draws never depends on another's timing. */
export function randomOf(seed: number, subject: string) {
  let draws = 0;
  const fraction = () => createHash('sha256').update(`${seed} ${subject} ${draws++}`).digest().readUInt32BE() / 2 ** 32;
  return {
    chance: (likelihood: number) => fraction() < likelihood,
    between: (least: number, most: number) => least + Math.floor(fraction() * (most - least + 1)),
    shuffled: <T>(items: T[]): T[] =>
      items
        .map((item) => ({ item, place: fraction() }))
        .sort((a, b) => a.place - b.place)
        .map(({ item }) => item),
  };
}
