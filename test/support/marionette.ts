import { once } from 'node:events';
import { connect } from 'node:net';
import { Session } from 'selenium-webdriver';
import { type Command, Name } from 'selenium-webdriver/lib/command.js';

const ELEMENT_KEY = 'element-6066-11e4-a52e-4f735466cecf';

const COMMANDS = {
  [Name.NEW_SESSION]: 'NewSession',
  [Name.QUIT]: 'DeleteSession',
  [Name.GET]: 'Navigate',
  [Name.GET_CURRENT_URL]: 'GetCurrentURL',
  [Name.GET_CURRENT_WINDOW_HANDLE]: 'GetWindowHandle',
  [Name.EXECUTE_SCRIPT]: 'ExecuteScript',
  [Name.ACTIONS]: 'PerformActions',
  [Name.SCREENSHOT]: 'TakeScreenshot',
  [Name.CLICK_ELEMENT]: 'ElementClick',
  [Name.CLEAR_ELEMENT]: 'ElementClear',
  [Name.SEND_KEYS_TO_ELEMENT]: 'ElementSendKeys',
  [Name.GET_ELEMENT_RECT]: 'GetElementRect',
  [Name.GET_ELEMENT_PROPERTY]: 'GetElementProperty',
};

/** Takes Selenium's commands straight to Firefox's own WebDriver port, since Debian has no geckodriver. */
export async function marionetteExecutor(port: number) {
  const socket = connect(port, '127.0.0.1').setNoDelay().setEncoding('latin1');
  await once(socket, 'connect');
  const chunks = socket[Symbol.asyncIterator]();
  let unread = '';
  let previous: Promise<unknown> = receive();

  /** A packet is its length in bytes, a colon, and JSON. */
  async function receive() {
    for (;;) {
      const start = unread.indexOf(':') + 1;
      const end = start + parseInt(unread);
      if (start > 0 && unread.length >= end) {
        const packet = Buffer.from(unread.slice(start, end), 'latin1');
        unread = unread.slice(end);
        return JSON.parse(packet.toString());
      }
      const { done, value } = await chunks.next();
      if (done) throw new Error('Firefox has hung up.');
      unread += value;
    }
  }

  async function send(command: Command) {
    const name = COMMANDS[command.getName()];
    if (!name) throw new Error(`Add ${command.getName()} to COMMANDS.`);
    const { id, capabilities, ...parameters } = command.getParameters();
    const body = capabilities?.alwaysMatch ?? { ...parameters, id: id?.[ELEMENT_KEY], full: false };
    const packet = JSON.stringify([0, 0, `WebDriver:${name}`, body]);
    socket.write(`${Buffer.byteLength(packet)}:${packet}`);
    const [, , error, result] = await receive();
    if (error) throw new Error(`${name}: ${error.error}: ${error.message}`);
    if (capabilities) return new Session(result.sessionId, result.capabilities);
    return result && 'value' in result ? result.value : result;
  }

  return { execute: (command: Command) => (previous = previous.catch(() => {}).then(() => send(command))) };
}
