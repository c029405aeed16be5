import type { FastifyReply, FastifyRequest } from 'fastify';
import { ERRORS, type ApiOptions, type App } from '../context.ts';
import { sessionResponse, signInBody } from '../contract/index.ts';
import { ApiError } from '../errors.ts';
import { contentPolicy } from './content-policy.ts';
import { Identifier, requiresAuthentication, SESSION_COOKIE } from './identify.ts';
import { checkHostAndOrigin } from './origin.ts';
import { roleFor, suffices } from './roles.ts';

const SESSION_DAYS = 30;

/** The cookie holds the token itself, so every API process knows it, and revoking it signs out. */
function setSession(request: FastifyRequest, reply: FastifyReply, token: string): void {
  const secure = request.headers.origin?.startsWith('https:') ? '; Secure' : '';
  const seconds = token === '' ? 0 : SESSION_DAYS * 86_400;
  reply.header(
    'set-cookie',
    `${SESSION_COOKIE}=${token}; Path=/; HttpOnly; SameSite=Strict; Max-Age=${seconds}${secure}`,
  );
}

function addSessionRoutes(app: App, identifier: Identifier, required: boolean): void {
  const response = { 200: sessionResponse, ...ERRORS };
  app.get(
    '/api/v1/session',
    { schema: { operationId: 'getSession', summary: 'Who is signed in', response } },
    (request) => ({ required, user: identifier.ofRequest(request) ?? null }),
  );
  app.post(
    '/api/v1/session',
    {
      schema: {
        operationId: 'signIn',
        summary: 'Keep a token in a cookie',
        body: signInBody,
        response,
      },
    },
    (request, reply) => {
      const user = identifier.ofToken(request.body.token);
      if (!user) throw new ApiError('unauthorized', 'that token is not known');
      if (user.role === 'ingest')
        throw new ApiError('forbidden', 'that token is for probes, and cannot read');
      setSession(request, reply, request.body.token);
      return { required, user };
    },
  );
  app.delete(
    '/api/v1/session',
    { schema: { operationId: 'signOut', summary: 'Forget the cookie', response } },
    (request, reply) => {
      setSession(request, reply, '');
      return { required, user: null };
    },
  );
}

/** Guards every route, before its body is read. It must be added before them. */
export function addAccess(app: App, { access = {}, dashboardDir, tileUrl }: ApiOptions): void {
  const required = requiresAuthentication(access);
  const identifier = new Identifier(access, (error) =>
    app.log.error({ err: error }, 'no token is accepted'),
  );
  const allowedHosts = (access.allowedHosts ?? []).map((host) => host.toLowerCase());
  const headers = {
    'content-security-policy': contentPolicy(dashboardDir, tileUrl),
    'x-content-type-options': 'nosniff',
    'referrer-policy': 'strict-origin',
  };

  app.addHook('onRoute', (route) => {
    const needed = roleFor(String(route.method), route.url);
    if (route.schema)
      route.schema = {
        ...route.schema,
        security: needed === 'anyone' ? [] : [{ token: [needed] }],
      };
  });
  app.addHook('onRequest', async (request, reply) => {
    reply.headers(headers);
    checkHostAndOrigin(request, allowedHosts);
    const { url } = request.routeOptions;
    // The dashboard's files set their own.
    if (url !== '/*') reply.header('cache-control', 'no-store');
    const needed = url === undefined ? 'anyone' : roleFor(request.method, url);
    if (!required || needed === 'anyone') return;
    const user = identifier.ofRequest(request);
    if (!user) {
      reply.header('www-authenticate', 'Bearer');
      throw new ApiError(
        'unauthorized',
        'sign in, or send a token as "Authorization: Bearer TOKEN"',
      );
    }
    if (!suffices(user.role, needed))
      throw new ApiError('forbidden', `this needs the ${needed} role`);
  });
  addSessionRoutes(app, identifier, required);
}
