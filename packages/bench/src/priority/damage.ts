import { bandOf, cached, decode } from '../speech/index.ts';
import { barkSpectra, disturbance } from './disturbance.ts';
import { slotOf, type Voice } from './voices.ts';

/** One decoding loses every twelfth slot, and what follows each loss is put down to it. */
const STRIDE_SLOTS = 12;
/** Like PESQ, a listener is struck by the worst moments more than by their sum. */
const NORM = 3;

/** The damage that losing each packet alone does to the decoded speech. */
export async function measureDamage({ codec, frames, packets }: Voice): Promise<number[]> {
  const clean = await decode(codec, frames);
  return cached('damage', [JSON.stringify([codec, STRIDE_SLOTS, NORM]), clean], async () => {
    const reference = barkSpectra(clean, bandOf(codec));
    const damage = packets.map(() => 0);
    for (let phase = 0; phase < STRIDE_SLOTS; phase++) {
      const lost = [...packets.entries()].filter(([, one]) => slotOf(one) % STRIDE_SLOTS === phase);
      const lostFrames = lost.flatMap(([, packet]) => packet.frames);
      const heard = barkSpectra(await decode(codec, frames, lostFrames), bandOf(codec));
      for (const [index, packet] of lost) {
        // The window before a slot reaches into it.
        const from = Math.max(slotOf(packet) - 1, 0);
        const sum = reference
          .slice(from, from + STRIDE_SLOTS)
          .map((powers, after) => disturbance(powers, heard[from + after] ?? powers) ** NORM)
          .reduce((total, value) => total + value, 0);
        damage[index] = sum ** (1 / NORM);
      }
    }
    return damage;
  });
}
