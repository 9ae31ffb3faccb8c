import type { LinearSolver, Vector } from '../kernels/system';
import type { Clock } from './clock';
import type { Problem } from './problem';
import { combine } from './vectors';

/** For each stage, the coefficients of θ, θ², … in its weight. */
export type DenseWeights = readonly (readonly number[])[];

export function valueAt(polynomial: DenseWeights[number], theta: number): number {
  let weight = 0;
  for (let power = polynomial.length; power > 0; power--) weight = (weight + polynomial[power - 1]) * theta;
  return weight;
}

export function slopeAt(polynomial: DenseWeights[number], theta: number): number {
  let weight = 0;
  for (let power = polynomial.length; power > 0; power--) weight = weight * theta + power * polynomial[power - 1];
  return weight;
}

/** The curve `start + scale · Σ weight_j(θ) stage_j` across a step, for θ from 0 to 1. */
export class DenseOutput {
  private readonly polynomials: DenseWeights;
  private readonly stages: readonly Vector[];
  private readonly weights: Float64Array;

  constructor(polynomials: DenseWeights, stages: readonly Vector[]) {
    this.polynomials = polynomials;
    this.stages = stages;
    this.weights = new Float64Array(polynomials.length);
  }

  value(theta: number, start: Vector, scale: number, out: Vector): void {
    for (let j = 0; j < this.weights.length; j++) this.weights[j] = valueAt(this.polynomials[j], theta);
    combine(out, start, scale, this.weights, this.stages);
  }

  /** `out = base + scale · d/dθ`. */
  slope(theta: number, base: Vector, scale: number, out: Vector): void {
    for (let j = 0; j < this.weights.length; j++) this.weights[j] = slopeAt(this.polynomials[j], theta);
    combine(out, base, scale, this.weights, this.stages);
  }
}

/** This error is not carried into later steps, so it may be this many tolerances. */
export const INTERPOLATION_ALLOWANCE = 4;

/**
 * Measures the error of the curve inside a step. A stiffly accurate method ends each step on the right value of a fast
 * or algebraic state however long the step is, so its own estimate would allow steps that no polynomial can follow.
 * The curve's defect, solved through the step's matrix, is the error of such a state (compare Steinebach's Rodas5Pr).
 */
export class InterpolationCheck {
  private readonly problem: Problem;
  private readonly curve: DenseOutput;
  private readonly solver: LinearSolver;
  private readonly theta: number;
  private readonly point: Vector;
  private readonly defect: Vector;

  /** `theta` is about where the curve is worst. */
  constructor(problem: Problem, curve: DenseOutput, solver: LinearSolver, theta: number) {
    this.problem = problem;
    this.curve = curve;
    this.solver = solver;
    this.theta = theta;
    this.point = problem.system.vector();
    this.defect = problem.system.vector();
  }

  /** For the planned step from `start` to `end`; at most 1 if the curve will do. */
  error(clock: Clock, start: Vector, end: Vector): number {
    const { problem, curve, theta, point, defect } = this;
    curve.value(theta, start, 1, point);
    problem.rates(clock.at(theta), point, defect);
    if (problem.hasConstraints) {
      const { mass } = problem.system;
      curve.slope(theta, problem.zero, 1 / clock.h, point);
      for (let i = 0; i < defect.length; i++) defect[i] -= mass[i] * point[i];
    } else {
      curve.slope(theta, defect, -1 / clock.h, defect);
    }
    this.solver.solve(defect);
    return problem.norm(defect, start, end) / INTERPOLATION_ALLOWANCE;
  }
}
