export { blocksToMarkdown, type MarkdownLinks } from './blocks.js';
export { frontMatter, type FrontMatterValue } from './front-matter.js';
