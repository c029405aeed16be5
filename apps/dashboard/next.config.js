/** @type {import('next').NextConfig} */
export default {
  output: 'export',
  // Each page becomes a folder with an index.html, which any static file server can find.
  trailingSlash: true,
  // `npm run typecheck` does this once for the whole repository.
  typescript: { ignoreBuildErrors: true },
  // Next would otherwise write instruction files into the source tree.
  agentRules: false,
  experimental: { agentUpgrade: false },
};
