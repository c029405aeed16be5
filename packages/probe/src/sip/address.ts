/** An address as SDP may write it, in the one form that packets' addresses are given in. */
export function canonicalAddress(text: string): string {
  const bare = text.replace(/^\[|\]$|[/%].*/g, '');
  if (!bare.includes(':')) return bare;
  const mapped = /^::ffff:(\d+\.\d+\.\d+\.\d+)$/i.exec(bare)?.[1];
  const url = `http://[${bare}]`;
  return mapped ?? (URL.canParse(url) ? new URL(url).hostname.slice(1, -1) : bare);
}
