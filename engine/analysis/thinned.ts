/** Keeps evenly spread items of a sequence of unknown length, the first among them, and never more than `most`. */
export class Thinned<T> {
  items: T[] = [];
  private offered = 0;
  private stride = 1;

  constructor(private readonly most: number) {}

  /** `make` is called only if the item is kept. */
  offer(make: () => T): void {
    if (this.offered++ % this.stride !== 0) return;
    if (this.items.push(make()) <= this.most) return;
    this.items = this.items.filter((_, index) => index % 2 === 0);
    this.stride *= 2;
  }
}
