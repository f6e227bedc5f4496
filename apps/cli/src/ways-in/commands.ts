import type { Command } from 'commander';

export function addWaysInCommands(_program: Command): void {}
