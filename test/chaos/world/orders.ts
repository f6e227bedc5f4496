import { existsSync, renameSync, unlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tempFolder } from '#test/folders';

/** What saboteur.mjs is to do, in every process at once. */
export class Orders {
  readonly folder = tempFolder('orders');

  give(name: string, content: string): void {
    writeFileSync(join(this.folder, 'draft'), content);
    renameSync(join(this.folder, 'draft'), join(this.folder, name));
  }

  has(name: string): boolean {
    return existsSync(join(this.folder, name));
  }

  /** Says whether it was still there. */
  withdraw(name: string): boolean {
    try {
      unlinkSync(join(this.folder, name));
      return true;
    } catch {
      return false;
    }
  }
}
