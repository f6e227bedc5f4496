import { expect } from 'vitest';

export const ADMIN_TOKEN = 'the-admin-token-of-the-tests';

/** Calls under `/api/v1`. A Buffer is sent as a raw mail, and anything else as JSON. */
export function adminApi(adminUrl: string, token = ADMIN_TOKEN) {
  async function call(method: string, path: string, body?: unknown, headers: Record<string, string> = {}) {
    const raw = Buffer.isBuffer(body);
    const response = await fetch(`${adminUrl}/api/v1${path}`, {
      method,
      headers: {
        authorization: `Bearer ${token}`,
        ...(body !== undefined && { 'content-type': raw ? 'message/rfc822' : 'application/json' }),
        ...headers,
      },
      body: raw || body === undefined ? body : JSON.stringify(body),
    });
    const text = await response.text();
    const json = response.headers.get('content-type')?.includes('json');
    return { status: response.status, headers: response.headers, body: json ? JSON.parse(text) : text };
  }

  /** The reply's body, of a call that must succeed. */
  const succeeding = (method: string) => async (path: string, body?: unknown) => {
    const reply = await call(method, path, body);
    expect(reply.status, `${method} ${path}: ${JSON.stringify(reply.body)}`).toBeLessThan(300);
    return reply.body;
  };
  const get = succeeding('GET');

  return {
    call,
    get,
    post: succeeding('POST'),
    patch: succeeding('PATCH'),
    delete: succeeding('DELETE'),
    items: async (path: string) => (await get(`${path}${path.includes('?') ? '&' : '?'}limit=1000`)).items,
  };
}
