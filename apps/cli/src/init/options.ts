import type { Visibility } from '#libs/blogs';
import type { OAuthProvider } from '#libs/providers';
import type { Settings } from '#libs/settings';
import type { Prompter } from '#libs/setup';
import type { AdminClient } from '../client/admin-client.js';
import type { Network } from './network.js';
import type { ExistingRows } from './rows.js';

export interface InitOptions {
  title?: string;
  author?: string;
  language?: string;
  visibility?: Visibility;
  blogPassword?: string;
  address?: string;
  user?: string;
  password?: string;
  passwordStdin?: boolean;
  imap?: string;
  smtp?: string;
  smtpUser?: string;
  smtpPassword?: string;
  smtpPasswordStdin?: boolean;
  mailFrom?: string;
  folder?: string;
  oauth?: OAuthProvider;
  clientId?: string;
  clientSecret?: string;
  tenant?: string;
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

export const TEST_MAIL_SECONDS = 60;

export type WithApi = <T>(use: (api: AdminClient) => Promise<T>) => Promise<T>;

/** What every step of `init` works with. */
export interface InitContext {
  options: InitOptions;
  settings: Settings;
  existing: ExistingRows;
  dialogue: Prompter;
  network: Network;
  withApi: WithApi;
  /** There the blog's address stays as it is, since a new one would end the page and its session. */
  inBrowser?: boolean;
}
