export { blocksToMarkdown } from './blocks.js';
export { frontMatter, type FrontMatterValue } from './front-matter.js';
