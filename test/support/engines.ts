import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { type AddressInfo, connect } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Capabilities, WebDriver } from 'selenium-webdriver';
import { Executor, HttpClient } from 'selenium-webdriver/http/index.js';
import { PHONE } from './browser.js';
import { startDaemon } from './daemon.js';
import { tempFolder } from './folders.js';
import { marionetteExecutor } from './marionette.js';
import { freePort } from './ports.js';
import { type ProgramName, programPath } from './programs.js';

const { width, height } = PHONE.viewport!;

interface Engine {
  programs: ProgramName[];
  /** Prepares the home folder, and gives the command that takes WebDriver's commands at this port. */
  command: (port: number, home: string, proxyPort: number) => Promise<string[]> | string[];
  probe: (port: number) => Promise<unknown>;
  connect: (port: number, proxyPort: number) => Promise<WebDriver>;
  /** After this it is started anew. On a busy machine, WebKit's driver often never answers. */
  sessionWaitMs: number;
  /** Makes the page as large as a phone's. */
  resize: (driver: WebDriver) => Promise<unknown>;
}

/** What Firefox would fetch by itself. The proxy refuses whatever this list misses. */
const FIREFOX_OFFLINE = {
  'app.normandy.enabled': false,
  'app.update.disabledForTesting': true,
  'browser.region.network.url': '',
  'browser.safebrowsing.malware.enabled': false,
  'browser.safebrowsing.phishing.enabled': false,
  'browser.topsites.contile.enabled': false,
  'datareporting.policy.dataSubmissionEnabled': false,
  'datareporting.healthreport.uploadEnabled': false,
  'dom.push.connection.enabled': false,
  'extensions.systemAddon.update.enabled': false,
  'extensions.update.enabled': false,
  'media.gmp-manager.updateEnabled': false,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'network.dns.disabled': true,
  'network.proxy.allow_bypass': false,
  'network.proxy.failover_direct': false,
  'network.trr.mode': 5,
  'services.settings.server': 'data:,#remote-settings-dummy/v1',
};

export const ENGINES = {
  firefox: {
    programs: ['firefox'],
    sessionWaitMs: 90_000,
    async command(port, home, proxyPort) {
      const preferences = {
        ...FIREFOX_OFFLINE,
        'marionette.port': port,
        'network.proxy.type': 1,
        'network.proxy.http': '127.0.0.1',
        'network.proxy.http_port': proxyPort,
        'network.proxy.ssl': '127.0.0.1',
        'network.proxy.ssl_port': proxyPort,
        // Fewer processes start sooner.
        'fission.autostart': false,
        'dom.ipc.processPrelaunch.enabled': false,
      };
      const lines = Object.entries(preferences).map(
        (pair) => `user_pref(${pair.map((part) => JSON.stringify(part))});`,
      );
      writeFileSync(join(home, 'user.js'), lines.join('\n'));
      const flags = ['--headless', '--no-remote', '--marionette', '--remote-debugging-port', `${await freePort()}`];
      return [programPath('firefox'), ...flags, '--profile', home];
    },
    probe: (port) => accepts(port),
    connect: async (port) => openSession(await marionetteExecutor(port), new Capabilities({ webSocketUrl: true })),
    // Its window cannot be that narrow.
    async resize(driver) {
      const params = { context: await driver.getWindowHandle(), viewport: { width, height } };
      await (await driver.getBidi()).send({ method: 'browsingContext.setViewport', params });
    },
  },
  webkit: {
    programs: ['webkit', 'xvfb'],
    sessionWaitMs: 15_000,
    command(port, home) {
      // Otherwise its toolbar keeps the window wider than a phone.
      mkdirSync(join(home, '.config/gtk-3.0'), { recursive: true });
      writeFileSync(
        join(home, '.config/gtk-3.0/gtk.css'),
        'button, entry { min-width: 0; padding: 0; margin: 0; border: 0 }',
      );
      return [programPath('webkit'), `--port=${port}`];
    },
    probe: (port) => fetch(`http://127.0.0.1:${port}/status`),
    async connect(port, proxyPort) {
      const host = `127.0.0.1:${proxyPort}`;
      const capabilities = new Capabilities({
        proxy: { proxyType: 'manual', httpProxy: host, sslProxy: host, noProxy: ['127.0.0.1', 'localhost'] },
        'webkitgtk:browserOptions': { args: ['--automation'] },
      });
      return openSession(new Executor(new HttpClient(`http://127.0.0.1:${port}`)), capabilities);
    },
    async resize(driver) {
      const [left, above] = await driver.executeScript('return [outerWidth - innerWidth, outerHeight - innerHeight]');
      const size = { width: width + left, height: height + above };
      await driver.manage().window().setRect(size);
    },
  },
} satisfies Record<string, Engine>;

export type EngineName = keyof typeof ENGINES;

/** A browser of a phone's size under WebDriver, which Playwright does not speak. It reaches only this machine. */
export async function startEngine(name: EngineName, triesLeft = 8) {
  const engine: Engine = ENGINES[name];
  const stops: (() => unknown)[] = [];
  async function stop(): Promise<void> {
    for (const one of stops.splice(0).reverse()) await one();
  }

  try {
    const proxy = await startRefusingProxy();
    stops.push(proxy.stop);
    const display = engine.programs.includes('xvfb') ? await startDisplay() : undefined;
    if (display) stops.push(display.destroy);

    const [folder, port] = [tempFolder(name), await freePort()];
    // An empty environment keeps the browser from the developer's own profile and desktop.
    const env = {
      PATH: process.env.PATH,
      HOME: folder,
      LANG: 'C.UTF-8',
      DBUS_SESSION_BUS_ADDRESS: 'disabled:',
      NO_AT_BRIDGE: '1',
      MOZ_REMOTE_SETTINGS_DEVTOOLS: '1',
      WEBKIT_DISABLE_COMPOSITING_MODE: '1',
      ...(display && { DISPLAY: display.name }),
    };
    const daemon = await startDaemon({
      command: [
        'env',
        '-i',
        ...Object.entries(env).map((pair) => pair.join('=')),
        ...(await engine.command(port, folder, proxy.port)),
      ],
      folder,
      probe: () => engine.probe(port),
    });
    stops.push(daemon.destroy);

    const driver = await Promise.race([
      engine.connect(port, proxy.port),
      sleep(engine.sessionWaitMs, null, { ref: false }),
    ]);
    if (!driver) {
      if (triesLeft === 1) throw new Error(`${name} opened no session. Its log ends:\n${daemon.log().slice(-2000)}`);
      await stop();
      return await startEngine(name, triesLeft - 1);
    }
    // A browser that has died cannot be asked to quit, and the driver's end takes it along anyway.
    stops.push(() => driver.quit().catch(() => {}));
    await engine.resize(driver);
    return { driver, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

async function openSession(executor, capabilities: Capabilities): Promise<WebDriver> {
  const driver = WebDriver.createSession(executor, capabilities);
  await driver.getSession();
  return driver;
}

async function accepts(port: number): Promise<void> {
  const socket = connect(port, '127.0.0.1');
  await once(socket, 'connect');
  socket.destroy();
}

/** Without a `connect` listener, Node hangs up on HTTPS too. */
async function startRefusingProxy() {
  const server = createServer((_, response) => response.writeHead(403).end());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { port: (server.address() as AddressInfo).port, stop: () => server.close() };
}

/** WebKitGTK has no headless mode. */
async function startDisplay() {
  const folder = tempFolder('xvfb');
  const number = () => /^\d+$/m.exec(readFileSync(join(folder, 'server.log'), 'utf8'))![0];
  const daemon = await startDaemon({
    command: [programPath('xvfb'), '-displayfd', '1', '-nolisten', 'tcp', '-screen', '0', '1024x1024x24'],
    folder,
    probe: async () => number(),
  });
  return { name: `:${number()}`, destroy: daemon.destroy };
}
