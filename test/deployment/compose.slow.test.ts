import { execFile, execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { expect, it, onTestFinished } from 'vitest';
import { adminApi } from '#test/admin-api';
import { tempFolder } from '#test/folders';
import { SERVICES } from '#test/installation';
import { doTheMainJob } from '#test/main-job';
import { needs, programPath } from '#test/needs';
import { startPostgres } from '#test/postgres';
import { startRedis } from '#test/redis';
import { startSmtpSink } from '#test/smtp-sink';
import { addressOf, localNetwork } from './containers.js';
import { imageEnvironment } from './dockerfile.js';

function composed() {
  const args = [
    '--file',
    'docker-compose.yml',
    '--project-directory',
    tempFolder('compose'),
    'config',
    '--format',
    'json',
  ];
  return JSON.parse(execFileSync(programPath('compose'), args, { encoding: 'utf8', env: {} })).services;
}

needs(
  'compose',
  'postgres',
  'redis',
)('docker-compose.yml', () => {
  it('publishes only loopback ports, none of them a fetcher’s, and holds no password', () => {
    const services = composed();
    const published = Object.values(services).flatMap(({ ports = [] }) => ports);
    expect(published.map(({ host_ip }) => host_ip)).toEqual(['127.0.0.1', '127.0.0.1', '127.0.0.1']);
    expect([services.fetcher.ports, services.fetcher.container_name]).toEqual([undefined, undefined]);
    const names = Object.values(services).flatMap(({ environment = {} }) => Object.keys(environment));
    expect(names.filter((name) => /(PASSWORD|SECRET|TOKEN|DATABASE_URL)$/.test(name))).toEqual([]);
  });

  it('does the main job with its containers as local processes', { timeout: 300_000 }, async () => {
    const services = composed();
    const [postgres, redis, sink] = await Promise.all([startPostgres(), startRedis(), startSmtpSink()]);
    const network = localNetwork({
      'postgres:5432': addressOf(postgres.url),
      'redis:6379': addressOf(redis.url),
      'mailpit:1025': addressOf(sink.url),
    });
    onTestFinished(() =>
      network.destroy().then(() => Promise.all([postgres, redis, sink].map((one) => one.destroy()))),
    );

    const volumes = { data: tempFolder('data'), secrets: tempFolder('secrets'), postgres: '' };
    const mountedFor = (service) => (path) =>
      service.volumes.reduce(
        (text, { source, target }) => (text.startsWith(target) ? text.replace(target, volumes[source]) : text),
        path,
      );
    const [shell, ...args] = services.secrets.entrypoint.map(mountedFor(services.secrets));
    execFileSync(shell, args, { cwd: 'scripts' });

    const { POSTGRES_USER, POSTGRES_DB, POSTGRES_PASSWORD_FILE } = services.postgres.environment;
    const password = readFileSync(mountedFor(services.postgres)(POSTGRES_PASSWORD_FILE), 'utf8');
    const databaseUrl = readFileSync(`${volumes.secrets}/database-url`, 'utf8');
    expect(new URL(databaseUrl).password).toBe(password);
    writeFileSync(`${volumes.secrets}/database-url`, network.reachable(databaseUrl));
    execFileSync('psql', [
      postgres.url,
      '-c',
      `CREATE ROLE ${POSTGRES_USER} LOGIN`,
      '-c',
      `CREATE DATABASE ${POSTGRES_DB} OWNER ${POSTGRES_USER}`,
    ]);

    function start(name) {
      const { command, environment, healthcheck } = services[name];
      const env = Object.entries({ ...imageEnvironment(), ...environment }).filter(
        ([variable]) => variable !== 'NODE_ENV',
      );
      const probe = (host) => {
        const [, program, ...words] = healthcheck.test.map((word) => word.replace('127.0.0.1', host));
        return promisify(execFile)(program, words);
      };
      const mounted = env.map(([variable, value]) => [variable, mountedFor(services[name])(value)]);
      return network.start({
        name,
        args: command,
        env: Object.fromEntries(mounted),
        probes: healthcheck ? [probe] : [],
      });
    }
    await start('migrate');
    await Promise.all([...SERVICES, 'fetcher', 'fetcher'].map(start));

    const urlOf = (name) => `http://${network.running(name).host}:${services[name].ports[0].target}`;
    const api = adminApi(urlOf('admin-api'), readFileSync(`${volumes.secrets}/admin-token`, 'utf8'));
    await api.post('/blogs/main/senders', { address: 'ana@example.org' });
    await doTheMainJob({ deliver: (raw) => api.post('/blogs/main/mails', raw), sink, webUrl: urlOf('web') });
  });
});
