import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import http, { type IncomingHttpHeaders, type RequestListener, type ServerResponse } from 'node:http';
import https from 'node:https';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import type { Certificates } from './certificates.js';

export interface Call {
  method: string;
  url: string;
  headers: IncomingHttpHeaders;
  body: Buffer;
  at: number;
}

export type Responder = (call: Call, response: ServerResponse) => unknown;
export type Endpoint = Awaited<ReturnType<typeof startEndpoint>>;

/** An HTTP server on loopback that records its calls, and answers as `respond` does at that moment. */
export async function startEndpoint(respond: Responder = (_call, response) => response.end(), tls?: Certificates) {
  const record: RequestListener = async (request, response) => {
    const body = await buffer(request).catch(() => undefined);
    if (!body) return;
    const call = { method: request.method!, url: request.url!, headers: request.headers, body, at: Date.now() };
    endpoint.calls.push(call);
    await endpoint.respond(call, response);
  };
  const server = tls
    ? https.createServer({ cert: readFileSync(tls.certFile), key: readFileSync(tls.keyFile) }, record)
    : http.createServer(record);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  const endpoint = {
    url: `${tls ? 'https' : 'http'}://127.0.0.1:${port}`,
    port,
    calls: [] as Call[],
    respond,
    /** The calls' bodies, read as JSON. */
    events: () => endpoint.calls.map(({ body }) => JSON.parse(body.toString())),
    async close() {
      server.closeAllConnections();
      await once(server.close(), 'close');
    },
  };
  return endpoint;
}

/** Passes each call on. Where `lose` says so, the server does the work and the caller never hears. */
export function relayTo(url: string, lose: (call: Call) => boolean = () => false): Responder {
  return async (call, response) => {
    const passed = Object.entries(call.headers).filter(([name]) =>
      /^(authorization|content-(type|disposition))$/.test(name),
    );
    const answer = await fetch(url + call.url, {
      method: call.method,
      headers: passed as [string, string][],
      ...(call.body.length > 0 && { body: call.body }),
    });
    const body = await answer.text();
    if (lose(call)) response.destroy();
    else response.writeHead(answer.status).end(body);
  };
}
