/** What a search from an unmatched equation came upon: one more equation than there are unknowns for. */
export interface Shortfall<Equation, Unknown> {
  equations: Equation[];
  unknowns: Unknown[];
}

/** Gives each equation an unknown of its own, by augmenting paths. */
export class Matching<Equation, Unknown> {
  private readonly equationFor = new Map<Unknown, Equation>();
  private readonly unknownFor = new Map<Equation, Unknown>();

  constructor(private readonly unknownsIn: (equation: Equation) => Iterable<Unknown>) {}

  pair(equation: Equation, unknown: Unknown): void {
    this.equationFor.set(unknown, equation);
    this.unknownFor.set(equation, unknown);
  }

  equationOf(unknown: Unknown): Equation | undefined {
    return this.equationFor.get(unknown);
  }

  /** Finds an unknown for the equation, moving others along if need be, or says why there is none. */
  add(equation: Equation): Shortfall<Equation, Unknown> | undefined {
    const reachedFrom = new Map<Unknown, Equation>();
    const equations = [equation];
    for (const current of equations) {
      for (const unknown of this.unknownsIn(current)) {
        if (reachedFrom.has(unknown)) continue;
        reachedFrom.set(unknown, current);
        const owner = this.equationFor.get(unknown);
        if (owner === undefined) {
          this.shiftAlong(unknown, reachedFrom);
          return undefined;
        }
        equations.push(owner);
      }
    }
    return { equations, unknowns: [...reachedFrom.keys()] };
  }

  private shiftAlong(free: Unknown, reachedFrom: Map<Unknown, Equation>): void {
    for (let unknown: Unknown | undefined = free; unknown !== undefined;) {
      const equation: Equation = reachedFrom.get(unknown)!;
      const released = this.unknownFor.get(equation);
      this.pair(equation, unknown);
      unknown = released;
    }
  }
}
