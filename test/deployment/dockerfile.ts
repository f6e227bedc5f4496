import { readFileSync } from 'node:fs';

/** The Dockerfile's stages, each a list of its instructions with continued lines joined. */
export function stagesOfDockerfile(): { word: string; rest: string }[][] {
  const text = readFileSync('Dockerfile', 'utf8')
    .replace(/^#.*\n/gm, '')
    .replaceAll('\\\n', '');
  return text
    .split(/^FROM .*$/m)
    .slice(1)
    .map((stage) =>
      Array.from(stage.matchAll(/^([A-Z]+) (.*)$/gm), ([, word, rest]) => ({ word: word!, rest: rest! })),
    );
}

export function imageSetting(word: string): string {
  return stagesOfDockerfile()
    .at(-1)!
    .findLast((instruction) => instruction.word === word)!.rest;
}

export function imageEnvironment(): Record<string, string> {
  return Object.fromEntries(
    imageSetting('ENV')
      .split(' ')
      .map((pair) => pair.split('=')),
  );
}
