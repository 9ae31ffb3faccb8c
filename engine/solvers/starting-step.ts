import type { Vector } from '../kernels/system';
import type { Clock } from './clock';
import { valueWeights } from './lagrange';
import type { Newton } from './newton';
import type { Problem } from './problem';
import type { StepOutcome } from './stepper';
import { addScaled, combine, vectorsOf } from './vectors';

/**
 * A step of any order that needs no history, for methods that do: implicit Euler with Richardson extrapolation. It is
 * taken in as many parts as its order, so that the curve through their ends is as accurate as they are.
 */
export class StartingStep {
  /** The state at the start, and after each part. */
  readonly nodes: Vector[];

  private readonly problem: Problem;
  private readonly newton: Newton;
  private readonly fractions: number[];
  private readonly divisions: number[];
  private readonly extrapolation: Float64Array;
  private readonly weights: Float64Array;
  private readonly state: Vector;
  private readonly base: Vector;

  constructor(problem: Problem, newton: Newton, order: number) {
    this.problem = problem;
    this.newton = newton;
    this.nodes = vectorsOf(problem.system, order + 1);
    this.fractions = this.nodes.map((_, part) => part / order);
    // At index 3 the very first Euler step has an error of another form, which extrapolation would not cancel.
    const fewest = problem.hasConstraints && order > 1 ? 2 : 1;
    this.divisions = Array.from({ length: order }, (_, level) => fewest + level);
    const lengths = this.divisions.map((count) => 1 / count);
    this.extrapolation = valueWeights(lengths, 0, new Float64Array(order));
    this.weights = new Float64Array(order + 1);
    this.state = problem.system.vector();
    this.base = problem.system.vector();
  }

  take(clock: Clock, y: Vector, out: Vector): StepOutcome {
    const { nodes, divisions, state } = this;
    nodes[0].set(y);
    for (let part = 0; part < divisions.length; part++) {
      const end = nodes[part + 1].fill(0);
      for (let level = 0; level < divisions.length; level++) {
        const outcome = this.crossPart(clock, part, divisions[level]);
        if (outcome !== 'ok') return outcome;
        // The weights are large and alternate, so they act on the changes alone.
        addScaled(state, state, -1, nodes[part]);
        addScaled(end, end, this.extrapolation[level], state);
      }
      addScaled(end, end, 1, nodes[part]);
    }
    out.set(nodes[divisions.length]);
    return 'ok';
  }

  stateWithin(fraction: number, out: Vector): void {
    combine(out, this.problem.zero, 1, valueWeights(this.fractions, fraction, this.weights), this.nodes);
  }

  private crossPart(clock: Clock, part: number, count: number): StepOutcome {
    const total = count * this.divisions.length;
    this.state.set(this.nodes[part]);
    for (let done = 1; done <= count; done++) {
      this.base.set(this.state);
      const outcome = this.newton.solve(
        clock.at((part * count + done) / total),
        total / clock.h,
        this.base,
        this.state,
      );
      if (outcome !== 'ok') return outcome;
    }
    return 'ok';
  }
}
