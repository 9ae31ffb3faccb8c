/** Numbers from 0 up to 1 that are the same for a seed (a Weyl sequence through MurmurHash3's finaliser). */
export class Random {
  constructor(private state: number) {}

  next(): number {
    let bits = (this.state = (this.state + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  }

  between(low: number, high: number): number {
    return low + (high - low) * this.next();
  }

  below(count: number): number {
    return Math.floor(count * this.next());
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }

  /** Between two powers of ten, each decade as likely as any other. */
  magnitude(lowExponent: number, highExponent: number): number {
    return 10 ** this.between(lowExponent, highExponent);
  }
}
