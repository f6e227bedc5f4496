import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { tempFolder } from '#test/folders';

const RESTRICTED = 'eslint(no-restricted-imports)';
const CYCLE = 'import(no-cycle)';

const from = (path) => `export { it } from '${path}';`;
const loading = (path) => `export const it = import('${path}');`;

/** What is done, the file that does it, its text, and the rule that it breaks. */
const FORBIDDEN = [
  ['an app imports an app by alias', 'apps/parser/src/alias.ts', from('#apps/web'), RESTRICTED],
  ['an app imports an app by path', 'apps/parser/src/path.ts', from('../../web/src/index.js'), RESTRICTED],
  ['an app imports an app by a detour', 'apps/parser/src/detour.ts', from('./../../web/src/index.js'), RESTRICTED],
  ['an app imports a built app', 'apps/parser/src/built.ts', from('../../../dist/apps/web/src/index.js'), RESTRICTED],
  ['an app loads an app by alias', 'apps/parser/src/load-alias.ts', loading('#apps/web'), RESTRICTED],
  ['an app loads an app by path', 'apps/parser/src/load-path.ts', loading('../../web/src/index.js'), RESTRICTED],
  ['an app imports an app’s type', 'apps/parser/src/type.ts', "export type { It } from '#apps/web';", RESTRICTED],
  ['a lib imports an app by alias', 'libs/posts/src/alias.ts', from('#apps/web'), RESTRICTED],
  ['a lib imports an app by path', 'libs/posts/src/path.ts', from('../../../apps/web/src/index.js'), RESTRICTED],
  ['a lib loads an app', 'libs/posts/src/load.ts', loading('#apps/web'), RESTRICTED],
  ['an app imports a lib’s inner file', 'apps/web/src/inner.ts', from('../../../libs/posts/src/a.js'), RESTRICTED],
  ['a lib imports a lib’s inner file', 'libs/mails/src/inner.ts', from('../../posts/src/a.js'), RESTRICTED],
  ['cli imports a lib’s inner file', 'apps/cli/src/inner.ts', from('#libs/posts/a'), RESTRICTED],
  ['plumbing imports a subject', 'libs/work/src/subject.ts', from('#libs/subscribers'), RESTRICTED],
  ['plumbing imports the runtime', 'libs/telemetry/src/runtime.ts', from('#libs/runtime'), RESTRICTED],
  ['mime imports Nest', 'libs/mime/src/nest.ts', from('@nestjs/common'), RESTRICTED],
  ['mime imports a lib other than text and i18n', 'libs/mime/src/lib.ts', from('#libs/telemetry'), RESTRICTED],
  ['text imports a lib', 'libs/text/src/lib.ts', from('#libs/settings'), RESTRICTED],
  ['a file imports one that imports it', 'libs/posts/src/hen.ts', from('./egg.js'), CYCLE],
  ['that file imports it back', 'libs/posts/src/egg.ts', from('./hen.js'), CYCLE],
  ['a lib imports one that imports it', 'libs/blogs/src/index.ts', from('#libs/notices'), CYCLE],
  ['that lib imports it back', 'libs/notices/src/index.ts', from('#libs/blogs'), CYCLE],
];

const ALLOWED = {
  'libs/posts/src/a.ts': 'export const it = 1;',
  'libs/posts/src/index.ts': from('./a.js'),
  'libs/posts/src/deep/b.ts': from('../a.js'),
  'libs/mails/src/index.ts': from('#libs/posts'),
  'libs/mime/src/index.ts': from('#libs/text'),
  'libs/mime/src/words.ts': from('#libs/i18n'),
  'apps/web/src/index.ts': from('#libs/posts'),
  'apps/cli/src/main.ts': loading('#apps/web'),
};

let findings;

beforeAll(() => {
  const project = tempFolder('lint');
  for (const name of ['.oxlintrc.json', 'package.json', 'tsconfig.json']) copyFileSync(name, join(project, name));
  for (const [path, text] of [...FORBIDDEN.map(([, path, text]) => [path, text]), ...Object.entries(ALLOWED)]) {
    mkdirSync(dirname(join(project, path)), { recursive: true });
    writeFileSync(join(project, path), `${text}\n`);
  }
  const linter = resolve('node_modules/oxlint/bin/oxlint');
  const { stdout } = spawnSync(process.execPath, [linter, '--format', 'json'], { cwd: project, encoding: 'utf8' });
  findings = JSON.parse(stdout).diagnostics;
});

it.each(FORBIDDEN)('the linter objects when %s', (_, path, __, rule) => {
  expect(findings.filter(({ filename }) => filename === path).map(({ code }) => code)).toContain(rule);
});

it('the linter allows the other imports', () => {
  expect(findings.filter(({ filename }) => filename in ALLOWED)).toEqual([]);
});

/** What a source file loads when it runs, dynamic imports included, which the linter's cycle rule does not follow. */
function loadedBy(file) {
  const code = readFileSync(file, 'utf8').replace(/^(import|export) type [^;=]*;/gm, '');
  return [...code.matchAll(/(?:from |import\(?\s*)'(?:#((?:apps|libs)\/[\w-]+)|(\.[^']*)\.js)'/g)].map(
    ([, alias, path]) => (alias ? `${alias}/src/index.ts` : join(dirname(file), `${path}.ts`)),
  );
}

it('the source has no cycle, not even through a dynamic import', () => {
  const cycles = [];
  const visited = new Set();
  const visit = (file, trail) => {
    if (trail.includes(file)) cycles.push([...trail.slice(trail.indexOf(file)), file].join(' → '));
    if (visited.has(file)) return;
    visited.add(file);
    for (const next of loadedBy(file)) visit(next, [...trail, file]);
  };
  visit('apps/cli/src/main.ts', []);
  expect(cycles).toEqual([]);
  for (const lib of readdirSync('libs')) expect(visited).toContain(`libs/${lib}/src/index.ts`);
});
