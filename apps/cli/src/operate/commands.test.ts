import { Command } from 'commander';
import { expect, it } from 'vitest';
import { addOperatorCommands } from './commands.js';
import { aTime } from './posts/commands.js';

function everyCommand(): Command[] {
  const program = new Command('mailroll');
  addOperatorCommands(program);
  return program.commands.flatMap((command) => [command, ...command.commands]);
}

it('gives each command an example of its own, with options that it has', () => {
  for (const command of everyCommand()) {
    let help = '';
    command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
    const example = help.split('Example:')[1];
    expect(example).toContain(` ${command.name()}`);
    const known = [command, ...command.commands].flatMap(({ options }) => options.map(({ long }) => long));
    expect(known).toEqual(expect.arrayContaining(example!.match(/(?<= )--[a-z-]+/g) ?? []));
  }
});

it('reads a time in this machine’s zone, or in its own', () => {
  expect(aTime('2090-05-01 08:00')).toBe(new Date(2090, 4, 1, 8).toISOString());
  expect(aTime('2090-05-01')).toBe(new Date(2090, 4, 1).toISOString());
  expect(aTime('2090-05-01T08:00+02:00')).toBe('2090-05-01T06:00:00.000Z');
});

it.each(['tomorrow', '1', '2090-02-30', '2090-13-01', '2090-05-01 25:00', '2001-05-01'])(
  'does not schedule a post for “%s”',
  (text) => expect(() => aTime(text)).toThrow(/Write it as|has passed/),
);
