// The planning pages. demo.test.ts runs these on its server, since a demo is slow to start.
import type { CellResponse, PlanResponse } from '@cellmos/api/contract';
import { mostDelayMs, mostLossPercent, predict, requireCodec } from '@cellmos/emodel';
import { expect, it } from 'vitest';
import { visit } from './browser.ts';
import type { Demo } from './replay.ts';
import { chartDescription, figure, panel, POLL, shown, tableRows } from './screen.ts';

export function planningTests(demo: () => Demo): void {
  it('predicts from sliders that live in the address, and solves backwards', async () => {
    const { server, browser } = demo();
    const { page, problems } = await visit(browser, `${server.url}/predict/`);
    await page.getByLabel('Codec', { exact: true }).selectOption('EVS');
    await page.getByLabel('Loss slider').fill('2.5');
    await page.getByLabel('Delay', { exact: true }).fill('240');
    await page.waitForURL(/(?=.*lossPercent=2.5)(?=.*delayMs=240)/);
    await page.reload();

    const codec = requireCodec('EVS');
    const call = { codec, lossPercent: 2.5, delayMs: 240, mobility: 'stationary' } as const;
    const target = { mos: 3.5, score: 'mosNetwork' } as const;
    const { mos, satisfaction, breakdown } = predict(call);
    expect(await figure(page, 'Integrated MOS')).toBe(shown(mos, 2));
    expect((await figure(page, 'Satisfaction')).toLowerCase()).toBe(satisfaction);
    expect(await figure(page, 'Most loss')).toBe(`${shown(mostLossPercent(call, target), 2)}%`);
    expect(await figure(page, 'Most delay')).toBe(`${mostDelayMs(call, target)} ms`);
    expect((await tableRows(panel(page, 'What cost the R points')))[0]).toEqual({
      Cause: 'Loss',
      'R points': shown(breakdown.loss, 1),
    });
    expect(await chartDescription(panel(page, 'Network MOS by loss'))).toMatch(
      /^EVS .* AMR-WB 12.65: \d.* PCMA: \d/,
    );

    await page.getByLabel('Loss', { exact: true }).fill('30');
    await page.getByText('so the score is extrapolated').waitFor();
    expect(await figure(page, 'Most delay')).toBe('Out of reach');
    await page.getByLabel('Loss', { exact: true }).fill('130');
    await page.getByText('Loss must be from 0 to 100%, not 130.').waitFor();
    await page.getByRole('button', { name: 'Reset' }).click();
    await expect.poll(() => page.getByLabel('Loss', { exact: true }).inputValue(), POLL).toBe('1');
    expect(problems).toEqual([]);
  });

  it("starts a prediction and a sleep plan from a cell's page", async () => {
    const { server, browser, settled, cell } = demo();
    const { page, problems } = await visit(browser, `${server.url}/cell/?id=${cell}&${settled}`);
    await page.getByRole('link', { name: 'Predict its quality' }).click();
    await page.getByText('This starts from the mean uplink').waitFor();
    const { uplink, codecs } = await server.get<CellResponse>(`cells/${cell}?${settled}`);
    const loss = await page.getByLabel('Loss', { exact: true }).inputValue();
    expect(Number(loss)).toBeCloseTo(uplink!.lossPercent!, 1);
    expect((await tableRows(panel(page, 'Each codec')))[0]!.Codec).toBe(codecs[0]!.codec);

    await page.goBack();
    await page.getByRole('link', { name: 'Plan for sleeping handsets' }).click();
    const plan = await server.get<PlanResponse>(
      `playout/plan?codec=AMR-WB&radio=lte&sleepMs=40&cell=${cell}&${settled}`,
    );
    expect(plan.delays).toBe('measured');
    expect(await figure(page, 'Shallowest')).toBe(`${Math.round(plan.minBufferMs!)} ms`);
    expect(problems).toEqual([]);
  });

  it('plans for a sleeping handset, and says when nothing fits', async () => {
    const { server, browser } = demo();
    const settings = 'codec=G.729A&radio=wimax&sleepMs=20&hopRates=0.1';
    const { page, problems } = await visit(browser, `${server.url}/sleep/?${settings}`);
    const { maxBufferMs } = await server.get<PlanResponse>(`playout/plan?${settings}`);
    expect(await figure(page, 'Deepest')).toBe(`${Math.round(maxBufferMs!)} ms`);
    expect(await chartDescription(panel(page, 'By sleep cycle'))).toMatch(/Deepest: \d+ ms to/);

    await page.getByLabel('Sleep cycle slider').fill('320');
    await page.waitForURL(/sleepMs=320/);
    await expect.poll(() => figure(page, 'Buffers that fit'), POLL).toBe('None fits');
    expect(problems).toEqual([]);
    await page.getByLabel('Hop rates').fill('fast');
    await page.getByText('These settings cannot be planned').waitFor();
  });
}
