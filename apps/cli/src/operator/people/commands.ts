import type { Command } from 'commander';
import { examples } from '../../invocation.js';
import { defineApiCommand, parseSlug } from '../api-command.js';

const actions = () => import('./people.js');

export function addPeopleCommands(program: Command): void {
  const people = program
    .command('people')
    .description('Show, export and erase all that is held about a person')
    .addHelpText('after', examples('people show ana@example.org', 'people erase ana@example.org --yes'));
  const command = (name: string, description: string): Command =>
    people
      .command(name)
      .description(description)
      .argument('<address>', 'one of their addresses')
      .option('--blog <slug>', 'only in this blog, and not in all', parseSlug)
      .option('--whole-sender', 'the other addresses of their entry among the senders are theirs too');

  defineApiCommand(
    command('show', 'Count what each blog holds about them'),
    ['people show ana@example.org'],
    async () => (await actions()).showPerson,
  );
  defineApiCommand(
    command('export', 'Save it as a ZIP archive').argument('<file>', 'a file that does not exist yet'),
    ['people export ana@example.org ana.zip'],
    async () => (await actions()).exportPerson,
  );
  defineApiCommand(
    command('erase', 'Erase them with their posts, mail and comments').option('--yes', 'do it; it cannot be undone'),
    ['people erase ana@example.org --blog travel --yes'],
    async () => (await actions()).erasePerson,
  );
}
