import { existsSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import fastifyStatic from '@fastify/static';
import type { App } from './context.ts';
import { ApiError } from './errors.ts';

/** Next.js puts a content hash in the name of every file here. */
const HASHED_FILES = join(sep, '_next', 'static', sep);

/** Serves the dashboard's static export, and answers for every address that has no route. */
export async function addDashboard(app: App, dashboardDir: string | undefined): Promise<void> {
  const root = dashboardDir && existsSync(dashboardDir) ? resolve(dashboardDir) : undefined;
  const hasNotFoundPage = root !== undefined && existsSync(join(root, '404.html'));
  if (root) {
    await app.register(fastifyStatic, {
      root,
      extensions: ['html'],
      cacheControl: false,
      setHeaders(reply, path) {
        const isHashed = path.includes(HASHED_FILES);
        reply.setHeader(
          'cache-control',
          isHashed ? 'public, max-age=31536000, immutable' : 'no-cache',
        );
      },
    });
  }

  app.setNotFoundHandler((request, reply) => {
    const [path = ''] = request.url.split('?');
    if (hasNotFoundPage && request.method === 'GET' && !path.startsWith('/api/')) {
      return reply.status(404).sendFile('404.html');
    }
    throw new ApiError(
      'not-found',
      path === '/' && !root
        ? 'the dashboard has not been built; the API is described at /api/v1/openapi.json'
        : `there is no ${request.method} ${path}; /api/v1/openapi.json lists the routes`,
    );
  });
}
