import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Origin, type WebDriver, type WebElement } from 'selenium-webdriver';
import { vi } from 'vitest';

const SELECTORS = {
  button: 'button',
  link: 'a[href]',
  textbox: 'input:not([type=hidden]), textarea',
  img: 'img',
};
type Role = keyof typeof SELECTORS;

const PATIENCE = { timeout: 20_000, interval: 50 };

/** Runs in the page. The visible elements whose name starts with these words, an exact one first. */
function findInPage(selector: string, wanted: string) {
  const nameOf = (element) =>
    document.getElementById(element.getAttribute('aria-labelledby'))?.textContent ??
    element.getAttribute('aria-label') ??
    element.labels?.[0]?.textContent ??
    (element.alt || element.innerText.trim() || element.querySelector('img')?.alt || '');
  const scope = document.querySelector('dialog[open]') ?? document;
  const shown = [...scope.querySelectorAll(selector)].filter(
    (element) => element.checkVisibility({ visibilityProperty: true }) && !element.closest('[inert]'),
  );
  const named = (matches) => shown.filter((element) => matches(nameOf(element).replace(/\s+/g, ' ').trim()));
  return [...named((name) => name === wanted), ...named((name) => name !== wanted && name.startsWith(wanted))];
}

/** Uses a page as a person does, by what things are and what they say. */
export function visitor(driver: WebDriver, engine: string) {
  const all = (role: Role, name: string): Promise<WebElement[]> =>
    driver.executeScript(findInPage, SELECTORS[role], name);
  const text = (): Promise<string> => driver.executeScript('return document.body.innerText');

  function find(role: Role, name: string): Promise<WebElement> {
    return vi.waitFor(async () => {
      const loaded = (await driver.executeScript('return document.readyState')) === 'complete';
      const [element] = loaded ? await all(role, name) : [];
      if (!element) throw new Error(`No ${role} “${name}” on a page that says:\n${await text()}`);
      return element;
    }, PATIENCE);
  }

  /** In the middle of the screen, where no bar covers it. */
  async function reach(role: Role, name: string): Promise<WebElement> {
    const element = await find(role, name);
    await driver.executeScript('arguments[0].scrollIntoView({ block: "center", behavior: "instant" })', element);
    // A new page's buttons ignore taps for a moment.
    const isStill = 'return document.getAnimations().every(({ playState }) => playState !== "running")';
    await vi.waitUntil(() => driver.executeScript(isStill), PATIENCE);
    return element;
  }

  return {
    find,
    reach,
    text,
    open: (url: string) => driver.get(url),
    tap: async (role: Role, name: string) => (await reach(role, name)).click(),
    press: (key: string) => driver.actions().sendKeys(key).perform(),

    async type(name: string, ...keys: string[]) {
      const field = await reach('textbox', name);
      await field.clear();
      await field.sendKeys(...keys);
    },

    /** For a date or a time, whose picker is the browser's own and takes other keys in each. */
    async pick(name: string, value: string) {
      await driver.executeScript('arguments[0].value = arguments[1]', await reach('textbox', name), value);
    },

    /** With the mouse, in steps, as a hand moves. It lets go once `hasFollowed`. */
    async drag(element: WebElement, x: number, y = 0, hasFollowed: () => Promise<unknown> = async () => true) {
      const actions = driver.actions({ async: true }).move({ origin: element, duration: 0 }).press();
      for (let step = 0; step < 8; step++) {
        actions.move({ origin: Origin.POINTER, x: Math.round(x / 8), y: Math.round(y / 8), duration: 0 });
        actions.pause(60, actions.mouse());
      }
      await actions.perform();
      let sway = 2;
      await vi.waitUntil(async () => {
        const move = { origin: Origin.POINTER, x: (sway = -sway), y: 0, duration: 0 };
        await driver.actions({ async: true }).move(move).perform();
        return hasFollowed();
      }, PATIENCE);
      await driver.actions({ async: true }).release().perform();
    },

    /** Waits for these words, and fails if the page is wider than the screen. `TEST_SCREENSHOTS` names a folder. */
    async see(words: string, screenshot?: string) {
      await vi.waitFor(async () => {
        const shown = await text();
        if (!shown.includes(words)) throw new Error(`No “${words}” on a page that says:\n${shown}`);
      }, PATIENCE);
      const folder = process.env.TEST_SCREENSHOTS;
      if (folder && screenshot) {
        mkdirSync(folder, { recursive: true });
        // WebKit's driver waits for the next paint, which never comes on a still page.
        await driver.executeScript(`window.repaint = document.body.animate(
          { opacity: [0.999, 0.99] }, { duration: 100, iterations: Infinity })`);
        writeFileSync(join(folder, `${screenshot}-${engine}.png`), await driver.takeScreenshot(), 'base64');
        await driver.executeScript('window.repaint?.cancel()');
      }
      const excess = await driver.executeScript<number>(
        'return document.documentElement.scrollWidth - document.documentElement.clientWidth',
      );
      if (excess > 0) throw new Error(`The page with “${words}” is ${excess} px too wide.`);
    },
  };
}
