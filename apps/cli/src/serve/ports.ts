import { once } from 'node:events';
import { createServer } from 'node:net';
import type { ServiceName } from '#libs/services';
import { SETTINGS, type Settings } from '#libs/settings';

const LISTENERS = [
  { service: 'web', port: 'webPort', host: 'webHost' },
  { service: 'admin-api', port: 'adminPort', host: 'host' },
  { service: 'fetcher', port: 'inboxPort', host: 'inboxHost' },
  { service: 'fetcher', port: 'lmtpPort', host: 'inboxHost' },
  { service: null, port: 'opsPort', host: 'host' },
] as const;

/** Tries every port before anything slow starts, and names all that cannot be had at once. */
export async function checkPorts(services: readonly ServiceName[], settings: Settings): Promise<void> {
  const problems: string[] = [];
  const servers = [];
  for (const listener of LISTENERS) {
    const [port, host] = [settings[listener.port], settings[listener.host] ?? settings.host];
    if (port === null || (listener.service && !services.includes(listener.service))) continue;
    const server = createServer().listen(port, host);
    try {
      await once(server, 'listening');
      servers.push(server);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      const [portName, hostName] = [
        SETTINGS[listener.port].name,
        SETTINGS[host === settings.host ? 'host' : listener.host].name,
      ];
      if (code === 'EADDRINUSE')
        problems.push(`Port ${port} is in use. Stop what uses it, or set ${portName} to another.`);
      else if (code === 'EACCES')
        // Windows reserves ranges of high ports too.
        problems.push(
          `Port ${port} is not open to this user. Set ${portName} ${port < 1024 ? 'above 1023' : 'to another'}.`,
        );
      else problems.push(`${host} is no address of this machine (${code}). Check ${hostName}.`);
    }
  }
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  if (problems.length > 0) throw new Error([...new Set(problems)].join('\n'));
}
