/** A change that the rules forbid as things stand. The message says why, to whoever asked. */
export class Conflict extends Error {}

const NETWORK_CODES = ['ECONNREFUSED', 'ECONNRESET', 'EPIPE', 'ETIMEDOUT', 'ENOTFOUND', 'EAI_AGAIN', 'EHOSTUNREACH'];
// Connection trouble, no resources, a server going down, a standby that takes no writes, a session ended.
const SQL_STATES = /^(08|53|57P|25006|25P03)/;
// The driver gives these no code.
const DRIVER_MESSAGES =
  /^(Connection terminated|timeout exceeded when trying|Client has encountered a connection|Query runner already released|Query read timeout)/;

/** Whether Postgres itself failed, as against the statement. Ask only about errors of a database call. */
export function isDatabaseOutage(error: unknown): boolean {
  const { code = '', message = '' } = (error ?? {}) as { code?: string; message?: string };
  return NETWORK_CODES.includes(code) || SQL_STATES.test(code) || DRIVER_MESSAGES.test(message);
}

export function isUniqueViolation(error: unknown): boolean {
  return (error as { code?: string } | null)?.code === '23505';
}
