/** Items that share the range [0, 1) in proportion to their weights. */
export class WeightedChoice<Item> {
  private readonly ends: number[];
  private readonly total: number;

  constructor(
    name: string,
    private readonly items: readonly Item[],
    weightOf: (item: Item) => number,
  ) {
    let total = 0;
    this.ends = items.map((item) => (total += weightOf(item)));
    this.total = total;
    if (!(total > 0)) throw new RangeError(`${name} needs a weight above zero`);
  }

  at(position: number): Item {
    let [low, high] = [0, this.items.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.ends[middle] ?? 0) > position * this.total) high = middle;
      else low = middle + 1;
    }
    return this.items[low] as Item;
  }
}
