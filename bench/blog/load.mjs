import { Agent, get } from 'node:http';
import { cpuDuring, median } from '../support/cpu.mjs';

/** What a request costs: the servers' CPU, and the median wait, in milliseconds. Any answer but 200 is an error. */
export async function load(groups, urlOf, { requests, connections = 1 }) {
  const agent = new Agent({ keepAlive: true });
  const waits = [];
  let sent = 0;
  const ask = (url) =>
    new Promise((resolve, reject) =>
      get(url, { agent, headers: { 'accept-encoding': 'gzip, br' } }, (answer) => {
        if (answer.statusCode !== 200) reject(new Error(`${url} answered ${answer.statusCode}.`));
        answer.resume().on('end', resolve);
      }).on('error', reject),
    );
  async function connection() {
    while (sent < requests) {
      const start = performance.now();
      await ask(urlOf(sent++));
      waits.push(performance.now() - start);
    }
  }
  const spent = await cpuDuring(groups, () => Promise.all(Array.from({ length: connections }, connection)));
  agent.destroy();
  return { cpu: (1000 * Object.values(spent).reduce((sum, seconds) => sum + seconds)) / requests, wait: median(waits) };
}
