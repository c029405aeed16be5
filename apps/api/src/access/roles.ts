import type { Role } from '../contract/session.ts';

/** Reading takes a viewer and all else an admin, but for these. */
const EXCEPTIONS: Record<string, Role | 'anyone'> = {
  'GET /healthz': 'anyone',
  'GET /api/v1/openapi.json': 'anyone',
  'GET /api/v1/session': 'anyone',
  'POST /api/v1/session': 'anyone',
  'DELETE /api/v1/session': 'anyone',
  'POST /api/v1/summaries': 'ingest',
  // These take a clip to play, and change nothing.
  'POST /api/v1/calls/:callKey/listen': 'viewer',
  'POST /api/v1/streams/:streamId/listen': 'viewer',
  // The dashboard's own files hold no data, and the sign-in page is among them.
  'GET /*': 'anyone',
};

/** `route` is the pattern that a request matched, so no spelling of a path gets round it. */
export function roleFor(method: string, route: string): Role | 'anyone' {
  const verb = method === 'HEAD' ? 'GET' : method;
  return EXCEPTIONS[`${verb} ${route}`] ?? (verb === 'GET' ? 'viewer' : 'admin');
}

export function suffices(held: Role, needed: Role): boolean {
  return held === needed || held === 'admin';
}
