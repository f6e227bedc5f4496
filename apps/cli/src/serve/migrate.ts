import { loadSettings } from '#libs/settings';
import { migrateAndApplySettings } from '../runtime/apply-settings.js';
import { openDirectly } from '../runtime/open-directly.js';

export async function migrateCommand(): Promise<void> {
  await openDirectly('migrate', loadSettings('command'), migrateAndApplySettings);
  console.log('The database is up to date.');
}
