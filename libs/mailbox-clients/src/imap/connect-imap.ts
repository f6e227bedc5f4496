import type { ImapFlow, ImapFlowError } from 'imapflow';
import {
  type ConnectOptions,
  DEFAULT_TIMEOUT_MS,
  loginError,
  type MailboxError,
  networkError,
  refusedError,
} from '../mailbox-error.js';

/** Yahoo forgets an IDLE after three minutes. */
const MAX_IDLE_MS = 150_000;
const MAX_CONNECT_MS = 20_000;

/** A client that is logged in, with no folder open. It never reconnects: make a new one. */
export async function connectImap(options: ConnectOptions): Promise<ImapFlow> {
  const { host, port, implicitTls, tls, username, password, accessToken, timeoutMs = DEFAULT_TIMEOUT_MS } = options;
  const { ImapFlow } = await import('imapflow');
  const imap = new ImapFlow({
    host,
    port,
    secure: implicitTls,
    ...(!implicitTls && tls !== 'optional' && { doSTARTTLS: tls !== 'off' }),
    tls: { rejectUnauthorized: tls === 'required' },
    auth: { user: username, pass: password, accessToken },
    clientInfo: { name: 'Mailroll', version: false, vendor: false, 'support-url': false },
    logger: false,
    // Automatic IDLE starts only after a delay, during which new mail goes unannounced.
    disableAutoIdle: true,
    // Inflating costs CPU for every photo, and memory for every idle connection.
    disableCompression: true,
    disableAutoEnable: true,
    maxIdleTime: MAX_IDLE_MS,
    // After this much silence the client checks the connection, and gives up after as long again.
    socketTimeout: timeoutMs,
    connectionTimeout: Math.min(timeoutMs, MAX_CONNECT_MS),
    greetingTimeout: Math.min(timeoutMs, MAX_CONNECT_MS),
  });
  imap.on('error', () => imap.close());
  try {
    await imap.connect();
    return imap;
  } catch (error) {
    imap.close();
    throw imapError(error, options, 'the connection');
  }
}

/** `what` completes “The server refused …”. */
export function imapError(error: unknown, options: ConnectOptions, what: string): MailboxError {
  const { authenticationFailed, code, responseStatus, responseText, serverResponseCode, message } =
    error as ImapFlowError;
  // Where Exchange takes a login and then refuses the first command, its words are only in `response`.
  const { response } = error as { response?: unknown };
  const words = responseText ?? (typeof response === 'string' ? response : message);
  const serverText = [serverResponseCode && `[${serverResponseCode}]`, words].filter(Boolean).join(' ');
  if (code === 'ETHROTTLE') return refusedError(options, what, `throttled: ${serverText}`);
  // A connection that breaks during the login may be marked as a failed login too.
  if (authenticationFailed && (responseStatus || !code)) return loginError(options, serverText);
  return responseStatus ? refusedError(options, what, serverText) : networkError(error, options);
}
