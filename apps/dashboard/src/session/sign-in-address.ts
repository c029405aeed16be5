const SIGN_IN_PATH = '/sign-in/';

export function isSignInPath(path: string): boolean {
  return path.replace(/\/?$/, '/') === SIGN_IN_PATH;
}

/** Loads the sign-in page afresh, so that no figure stays in memory. It leads back to this page. */
export function goToSignIn(): void {
  if (isSignInPath(location.pathname)) return;
  const next = location.pathname + location.search;
  location.replace(`${SIGN_IN_PATH}?${new URLSearchParams({ next })}`);
}

/** Where to go once signed in: `next` if it is another page of this site, or else the overview. */
export function returnAddress(next: string, origin: string): string {
  const url = URL.canParse(next, origin) ? new URL(next, origin) : null;
  return url?.href.startsWith(`${origin}/`) && !isSignInPath(url.pathname)
    ? url.href
    : `${origin}/`;
}
