export const THEME_KEY = 'cellmos-theme';

/** Runs before the first paint, so that a dark room never gets a white flash. */
export const THEME_SCRIPT = `{
  let theme = matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
  try { theme = localStorage.getItem('${THEME_KEY}') ?? theme; } catch {}
  document.documentElement.dataset.theme = theme;
}`;
