import { Markup } from './markup.ts';

export const STYLE = new Markup(`
@page { margin: 14mm; }
* { box-sizing: border-box; }
html { font: 14px/1.45 system-ui, 'Segoe UI', Roboto, sans-serif; color: #172030; background: #fff; }
body { max-width: 984px; margin: 0 auto; padding: 32px; }
h1, h3, p, li, td { overflow-wrap: anywhere; }
h1 { font-size: 1.7rem; line-height: 1.2; margin: 0 0 0.3rem; }
h2 { font-size: 1.15rem; margin: 1.8rem 0 0.6rem; break-after: avoid; }
h3, figcaption { font-size: 1rem; font-weight: 600; margin: 0; }
p, ul { margin: 0.3rem 0; }
ul { padding-left: 1.2rem; }
.muted, dt, thead, footer { color: #586579; }
.verdict { font-size: 1.15rem; margin: 1rem 0; }
.notice { border: 1px solid #d9b65c; background: #fdf3d9; border-radius: 4px; padding: 0.4rem 0.7rem; margin: 0.6rem 0; }
dl { display: grid; grid-template-columns: repeat(auto-fit, minmax(6.5rem, 1fr)); gap: 0.5rem; margin: 0; }
dl div, article { border: 1px solid #d5dbe4; border-radius: 4px; padding: 0.6rem 0.8rem; break-inside: avoid; }
dt { font-size: 0.85rem; }
dd { margin: 0; font-size: 1.5rem; font-weight: 600; }
article { border-left: 4px solid #c01f35; margin: 0.6rem 0; }
h3 .muted { font-weight: 400; }
.pair { display: grid; grid-template-columns: 1fr 1fr; gap: 0.5rem; }
figure { margin: 0; break-inside: avoid; }
svg { display: block; width: 100%; height: auto; }
table { width: 100%; border-collapse: collapse; font-size: 0.9rem; font-variant-numeric: tabular-nums; }
th, td { padding: 0.25rem 0.45rem; text-align: right; white-space: nowrap; }
td, thead tr:last-child th { border-bottom: 1px solid #e1e6ed; }
th[colspan] { text-align: center; border-bottom: 1px solid #c3cbd7; }
.text { text-align: left; white-space: normal; }
.cause { color: #c01f35; font-weight: 600; white-space: nowrap; }
td small { display: block; }
.finding:not(:first-of-type) { border-top: 1px solid #e1e6ed; margin-top: 0.6rem; padding-top: 0.6rem; }
tr, footer { break-inside: avoid; }
footer { font-size: 0.9rem; }
@media print { html { font-size: 10.5px; } body { max-width: none; padding: 0; } }
`);
