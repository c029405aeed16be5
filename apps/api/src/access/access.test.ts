import { writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { openTemporaryStore, type Store } from '@cellmos/store';
import { scratchFolder } from '@cellmos/testing';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { startApi, type Api, type ApiOptions } from '../index.ts';
import { formatTokenEntry, hashToken, newToken } from './tokens.ts';

const ROLES = ['viewer', 'admin', 'ingest'] as const;
const tokens = { viewer: newToken(), admin: newToken(), ingest: newToken() };
const folder = scratchFolder();
let store: Store;
let api: Api;

function tokenFile(name: string, roles: readonly (typeof ROLES)[number][] = ROLES) {
  const lines = roles.map((role) =>
    formatTokenEntry({ name: `a-${role}`, role, hash: hashToken(tokens[role]) }),
  );
  writeFileSync(join(folder, name), `\ufeff# Tokens\r\n${lines.join('\r\n')}`);
  return join(folder, name);
}

async function another(access: ApiOptions['access']) {
  const started = await startApi({ store, version: 'test', port: 0, access });
  onTestFinished(() => started.close());
  return started;
}

const bearer = (token: string) => ({ authorization: `Bearer ${token}` });

/** fetch will not send a Host of the caller's choosing. */
function statusOf({ url }: Api, path: string, headers = {}, method = 'GET') {
  return new Promise<number>((resolve, reject) => {
    request(url + path, { method, headers }, (response) => resolve(response.resume().statusCode!))
      .on('error', reject)
      .end();
  });
}

beforeAll(async () => {
  store = await openTemporaryStore({});
  writeFileSync(
    join(folder, 'index.html'),
    '<script>start()</script><script src="/a.js"></script>',
  );
  api = await startApi({
    store,
    version: 'test',
    port: 0,
    dashboardDir: folder,
    access: { tokenFile: tokenFile('tokens') },
  });
});
afterAll(async () => {
  await api.close();
  await store.close();
});

describe('roles', () => {
  it('are enforced on every route of the OpenAPI document', async () => {
    const { paths } = await (await fetch(`${api.url}/api/v1/openapi.json`)).json();
    const open: string[] = [];
    for (const [pattern, operations] of Object.entries<
      Record<string, { security: { token: string[] }[] }>
    >(paths)) {
      for (const [method, { security }] of Object.entries(operations)) {
        const route = `${method} ${pattern}`;
        const ask = (headers = {}) =>
          statusOf(api, pattern.replace(/\{\w+\}/g, 'x'), headers, method);
        const needed = security[0]?.token[0];
        if (!needed) {
          open.push(route);
          continue;
        }
        expect(await ask(), route).toBe(401);
        expect(await ask(bearer(newToken())), route).toBe(401);
        for (const role of ROLES) {
          const status = await ask(bearer(tokens[role]));
          if (role === needed || role === 'admin')
            expect([401, 403], `${route} as ${role}`).not.toContain(status);
          else expect(status, `${route} as ${role}`).toBe(403);
        }
      }
    }
    expect(Object.keys(paths).length).toBeGreaterThan(15);
    expect(open.sort()).toEqual([
      'delete /api/v1/session',
      'get /api/v1/session',
      'get /healthz',
      'post /api/v1/session',
    ]);
  });

  it('keep a viewer from changing anything, and cover the metrics and any spelling of a path', async () => {
    for (const path of ['captures', 'inventory', 'summaries', 'alerts/1/acknowledge']) {
      expect(await statusOf(api, `/api/v1/${path}`, bearer(tokens.viewer), 'POST'), path).toBe(403);
    }
    expect(await statusOf(api, '/metrics')).toBe(401);
    expect(await statusOf(api, '/%61pi/v1/calls')).toBe(401);
    expect(await statusOf(api, '/api/v1/calls', {}, 'HEAD')).toBe(401);
    expect(await statusOf(api, '/')).toBe(200);
  });
});

describe('signing in', () => {
  it('sets a cookie that scripts cannot read, and that lasts until its token is revoked', async () => {
    const own = await another({ tokenFile: tokenFile('revoked') });
    const signIn = (token: string) =>
      fetch(`${own.url}/api/v1/session`, {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify({ token }),
      });
    expect((await signIn('guess')).status).toBe(401);
    const setCookie = (await signIn(tokens.viewer)).headers.get('set-cookie')!;
    expect(setCookie).toMatch(/HttpOnly; SameSite=Strict/);

    const cookie = `theme=dark; ${setCookie.split(';')[0]}`;
    expect(await statusOf(own, '/api/v1/status', { cookie })).toBe(200);
    tokenFile('revoked', ['admin']);
    expect(await statusOf(own, '/api/v1/status', { cookie })).toBe(401);
  });

  it("takes a proxy's word for the user, from a trusted address only", async () => {
    const behind = await another({ trustedProxies: ['127.0.0.0/8'], adminUsers: ['chief'] });
    const as = (name: string) => ({ 'x-forwarded-user': name });
    expect(await statusOf(behind, '/api/v1/status')).toBe(401);
    expect(await statusOf(behind, '/api/v1/status', as('shift'))).toBe(200);
    expect(await statusOf(behind, '/api/v1/inventory', as('shift'), 'POST')).toBe(403);
    expect(await statusOf(behind, '/api/v1/inventory', as('chief'), 'POST')).toBe(400);
    expect(
      await statusOf(
        await another({ trustedProxies: ['192.0.2.1'] }),
        '/api/v1/status',
        as('shift'),
      ),
    ).toBe(401);
  });
});

describe('the server', () => {
  it('refuses another address than loopback without authentication', async () => {
    await expect(startApi({ store, version: 'test', port: 0, host: '0.0.0.0' })).rejects.toThrow(
      /only with authentication/,
    );
  });

  it('names the line of a bad token file', async () => {
    writeFileSync(join(folder, 'bad'), '\nsomeone root secret\n');
    await expect(another({ tokenFile: join(folder, 'bad') })).rejects.toThrow(
      /bad, line 2: expected a name, a role/,
    );
  });

  it('refuses unknown names and other sites, even without authentication', async () => {
    const own = await another({ allowedHosts: ['noc.example'] });
    const ask = (headers: object) => statusOf(own, '/api/v1/status', headers);
    expect(await ask({ host: 'rebound.example' })).toBe(403);
    expect(await ask({ origin: 'https://elsewhere.example' })).toBe(403);
    expect(await ask({ origin: 'null' })).toBe(403);
    expect(await ask({ origin: 'http://127.0.0.1:1' })).toBe(403);
    expect(await ask({ origin: own.url })).toBe(200);
    expect(await ask({ host: 'NOC.example', origin: 'https://noc.example' })).toBe(200);
  });

  it("allows the dashboard's own inline scripts and no others", async () => {
    const policy = (await fetch(api.url)).headers.get('content-security-policy');
    expect(policy).toMatch(/script-src 'self' 'sha256-[\w+/]{43}=';/);
  });
});
