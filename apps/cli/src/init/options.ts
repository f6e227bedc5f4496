import type { OAuthProvider } from '#libs/providers';
import type { Settings } from '#libs/settings';
import type { Prompter } from './prompter.js';
import type { Network } from './network.js';
import type { ExistingRows } from './rows.js';

export interface InitOptions {
  address?: string;
  user?: string;
  password?: string;
  passwordStdin?: boolean;
  imap?: string;
  smtp?: string;
  folder: string;
  oauth?: OAuthProvider;
  clientId?: string;
  clientSecret?: string;
  refreshToken?: string;
  everyday?: boolean;
  dedicated?: boolean;
  postingAddress?: string;
  sender?: string[];
  owner?: string;
  reach?: 'wifi' | 'local';
  publicUrl?: string;
  wait: number;
  yes?: boolean;
}

/** What every step of `init` works with. */
export interface InitContext {
  options: InitOptions;
  settings: Settings;
  existing: ExistingRows;
  dialogue: Prompter;
  network: Network;
}
