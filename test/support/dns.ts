import { createSocket } from 'node:dgram';
import { once } from 'node:events';

/** A DNS server on loopback that has these TXT records and no other name. */
export async function startDns(records: Record<string, string>) {
  const asked: string[] = [];
  const socket = createSocket('udp4', (query, { port, address }) => {
    const labels = [];
    let at = 12;
    for (; query[at]; at += query[at]! + 1) labels.push(query.toString('latin1', at + 1, at + 1 + query[at]!));
    const name = labels.join('.').toLowerCase();
    asked.push(name);
    const text = records[name];
    const header = Buffer.from([query[0]!, query[1]!, 0x85, text ? 0x80 : 0x83, 0, 1, 0, text ? 1 : 0, 0, 0, 0, 0]);
    socket.send(Buffer.concat([header, query.subarray(12, at + 5), ...(text ? [txtAnswer(text)] : [])]), port, address);
  });
  await once(socket.bind(0, '127.0.0.1'), 'listening');
  return { server: `127.0.0.1:${socket.address().port}`, asked, destroy: () => socket.close() };
}

function txtAnswer(text: string): Buffer {
  const data = Buffer.concat(text.match(/.{1,255}/g)!.map((part) => Buffer.from([part.length, ...Buffer.from(part)])));
  // The question's name, by a pointer; TXT; IN; no time to live; the data's length.
  return Buffer.concat([Buffer.from([0xc0, 12, 0, 16, 0, 1, 0, 0, 0, 0, data.length >> 8, data.length & 255]), data]);
}
