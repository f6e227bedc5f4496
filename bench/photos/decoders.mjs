import { DecoderPool } from '../../dist/apps/image-processor/src/decoders/decoder-pool.js';
import { cpuDuring, peakMegabytes } from '../support/cpu.mjs';

/** The product's decoders with no service around them. Each kind has its own, so that its peak of memory is its own. */
export function startDecoders() {
  const pools = { jpeg: new DecoderPool({ decoders: 1 }), heic: new DecoderPool({ decoders: 1 }) };
  const render = (kind, path) => pools[kind].render(path, { type: `image/${kind}`, turns: 0, keepLocation: false });
  return {
    render,
    measure: (kind, paths) =>
      cpuDuring({ decoders: pools[kind].pids }, async () => {
        for (const path of paths) await render(kind, path);
      }),
    peakMegabytes: (kind) => peakMegabytes(pools[kind].pids[0]),
    stop: () => Promise.all([pools.jpeg.close(), pools.heic.close()]),
  };
}
