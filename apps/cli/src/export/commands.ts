import { type Command, Option } from 'commander';
import { examples } from '../invocation.js';
import type { ExportOptions } from './export.js';

export function addExportCommands(program: Command): void {
  const generators = ['hugo', 'jekyll', 'astro', 'eleventy'];
  program
    .command('export')
    .description('Write a blog as a static site, or as Markdown with the original photos')
    .argument('<folder>', 'a new or empty folder')
    .option('--blog <slug>', 'the blog to export', 'main')
    .addOption(new Option('--format <format>', 'what to write').choices(['site', 'markdown']).default('site'))
    .option('--base-url <url>', 'site: where it will be hosted, for its feeds and sitemap (default: the blog’s URL)')
    .option('--web-url <url>', 'site: where this machine reaches the web service, if not at the blog’s URL')
    .addOption(new Option('--generator <name>', 'markdown: whose layout to follow, if not Hugo’s').choices(generators))
    .addHelpText(
      'after',
      examples('export --base-url https://example.org/photos/ site', 'export --format markdown archive'),
    )
    .action(async (folder: string, options: ExportOptions) =>
      (await import('./export.js')).exportBlog(folder, options),
    );
}
