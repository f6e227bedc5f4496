const LETTER = /[\w+/-]/;
const PROBE = 'ABCD';
const PROBE_BYTES = Buffer.from(PROBE, 'base64');
/** V8 asks the system for new pages for each string of 128 KB or more. */
const SLICE_BYTES = 96 * 1024;

/** Decodes a stream natively, with no pass in JavaScript over its lines. Anything but base64 is skipped. */
export async function* decodeBase64(source: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let carried = '';
  for await (const chunk of source) {
    for (let start = 0; start < chunk.length; start += SLICE_BYTES) {
      const text = carried + chunk.toString('latin1', start, start + SLICE_BYTES);
      // Padding ends a run, but some mailers encode line by line, so more may follow.
      const runs = text.includes('=') ? text.split(/=+/) : [text];
      const [bytes, rest] = decodeWholeGroups(runs.pop() ?? '');
      carried = rest;
      yield runs.length > 0 ? Buffer.concat([...runs.map((run) => Buffer.from(run, 'base64')), bytes]) : bytes;
    }
  }
  if (carried) yield Buffer.from(carried, 'base64');
}

/** Where the probe's bytes land tells how many letters were left over, without counting the line ends. */
function decodeWholeGroups(text: string): [bytes: Buffer, rest: string] {
  const probed = Buffer.from(text + PROBE, 'base64');
  const partial = probed.length % 3;
  const spare = partial > 0 ? partial + 1 : probed.subarray(-3).equals(PROBE_BYTES) ? 0 : 1;
  let rest = '';
  for (let at = text.length - 1; at >= 0 && rest.length < spare; at--) {
    if (LETTER.test(text.charAt(at))) rest = text.charAt(at) + rest;
  }
  return [probed.subarray(0, probed.length - partial - 3), rest];
}
