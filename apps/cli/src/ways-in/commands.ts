import type { Command } from 'commander';
import { examples } from '../invocation.js';
import type { SendOptions } from './send.js';

const BLOG = ['--blog <slug>', 'the blog to post to', 'main'] as const;

export function addWaysInCommands(program: Command): void {
  program
    .command('send')
    .description('Make a mail of these photos and take it in, to try Mailroll without a mail account')
    .argument('<file...>', 'photos or videos')
    .option('--subject <text>', 'the post’s title')
    .option('--text <text>', 'the post’s words')
    .option('--from <address>', 'the allowed sender to post as (default: the blog’s first)')
    .option(...BLOG)
    .addHelpText('after', examples('send --subject "Low tide" beach.jpg rocks.jpg'))
    .action(async (files: string[], options: SendOptions) => (await import('./send.js')).send(files, options));
}
