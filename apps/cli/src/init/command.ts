import { type Command, InvalidArgumentError, Option } from 'commander';
import { examples } from '../invocation.js';
import { repeatableOption } from '../repeatable-option.js';
import { type InitOptions, TEST_MAIL_SECONDS } from './options.js';

const option = (flags: string, meaning: string): Option => new Option(flags, meaning);

export function addInitCommand(program: Command): void {
  program
    .command('init')
    .description('Name the blog and connect a mail account. Run it again to change either')
    .option('--title <text>', 'the blog’s title')
    .option('--author <name>', 'your name, as it stands under your posts')
    .option('--language <tag>', 'the blog’s language, such as en or pt-BR')
    .addOption(
      option('--visibility <who>', 'who may read (default: unlisted at first, and later as it is)').choices([
        'public',
        'unlisted',
        'password',
        'readers',
      ]),
    )
    .option('--blog-password <text>', 'what readers must enter; it makes the blog private')
    .option('--address <address>', 'the account’s mail address')
    .option('--password-stdin', 'read its password, or app password, from standard input')
    .addOption(option('--password <text>', 'the same, where other users may see it').conflicts('passwordStdin'))
    .option('--user <name>', 'the login, if it is not the address')
    .option('--imap <server>', 'HOST, HOST:PORT or imaps://HOST:PORT (default: looked up)')
    .option('--smtp <server>', 'HOST, HOST:PORT or smtps://HOST:PORT (default: looked up)')
    .option('--smtp-user <name>', 'send through --smtp with this login, and not with the account’s')
    .option(
      '--smtp-password-stdin',
      'read that login’s password from standard input, on the second line if there are two',
    )
    .addOption(
      option('--smtp-password <text>', 'the same, where other users may see it').conflicts('smtpPasswordStdin'),
    )
    .option('--mail-from <address>', 'the address that it sends from (default: that login, or the account)')
    .option('--folder <name>', 'the folder to watch (default: INBOX)', (name) =>
      /^inbox$/i.test(name) ? 'INBOX' : name,
    )
    .addOption(
      option('--oauth <provider>', 'sign in with a browser instead of a password')
        .choices(['google', 'microsoft'])
        .conflicts(['password', 'passwordStdin']),
    )
    .option('--client-id <id>', 'your OAuth client')
    .option('--client-secret <secret>', 'that client’s secret')
    .option('--tenant <id>', 'the Microsoft tenant, for a client that is registered for one alone')
    .option('--refresh-token <token>', 'a consent that you already have, instead of the browser')
    .option('--everyday', 'the account gets other mail too (assumed when nobody can be asked)')
    .addOption(option('--dedicated', 'the account is only for the blog').conflicts('everyday'))
    .option('--posting-address <address>', 'only mail to this makes posts (default: NAME+blog@DOMAIN)')
    .addOption(repeatableOption('--sender <address>', 'who may post; in an everyday inbox, its own address by default'))
    .option(
      '--owner <address>',
      'your own address, which runs the blog (default: the everyday inbox, or the only sender)',
    )
    .addOption(option('--reach <way>', 'where review links open').choices(['local', 'wifi']).conflicts('publicUrl'))
    .option('--public-url <url>', 'the blog’s public address, for review links that open anywhere')
    .option('--wait <seconds>', 'how long to wait for the test mail; 0 sends none', seconds, TEST_MAIL_SECONDS)
    .option('-y, --yes', 'ask nothing, even at a terminal')
    .addHelpText(
      'after',
      examples('init', 'init --address ana@example.org --password-stdin < password.txt', 'init --reach wifi --yes'),
    )
    .action(async (options: InitOptions) => (await import('./init.js')).init(options));
}

function seconds(text: string): number {
  if (!/^\d{1,4}$/.test(text)) throw new InvalidArgumentError('Write a whole number of seconds.');
  return Number(text);
}
