import { Argument, type Command } from 'commander';
import { SERVICE_NAMES, type ServiceName } from '#libs/services';
import { examples } from '../invocation.js';

export function addServingCommands(program: Command): void {
  program
    .command('up')
    .description('Run every service in one process, on the embedded database unless DATABASE_URL is set')
    .option('--once', 'fetch, finish the work that is due, and exit; beside a running `up`, ask that one to fetch')
    .addHelpText('after', examples('up', 'up --once'))
    .action(async ({ once }: { once?: boolean }) =>
      once ? (await import('./once.js')).upOnce() : (await import('./up.js')).up(),
    );

  program
    .command('run')
    .description('Run one service, on Postgres and Redis')
    .addArgument(new Argument('<service>', 'which one').choices(SERVICE_NAMES))
    .addHelpText('after', examples('run parser'))
    .action(async (service: ServiceName) => (await import('./run.js')).runService(service));

  program
    .command('sign-in')
    .description('Print a link that opens a blog’s dashboard. It works once, within 15 minutes')
    .argument('[address]', 'sign in with this person’s roles, and not as the owner')
    .option('--blog <slug>', 'the blog, if not the first')
    .option('--post <id>', 'lead to this post')
    .option('--operator', 'also with the right to connect a mail account')
    .addHelpText('after', examples('sign-in', 'sign-in --blog family ana@example.org'))
    .action(async (address: string | undefined, options: { blog?: string; post?: string; operator?: boolean }) =>
      (await import('./sign-in-link.js')).printSignInLink({ ...options, address }),
    );

  program
    .command('migrate')
    .description('Bring the database to this version, and apply the senders and mailbox of the settings')
    .addHelpText('after', examples('migrate'))
    .action(async () => (await import('./migrate.js')).migrateCommand());
}
