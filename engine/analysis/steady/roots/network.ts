import { LinearisedGraph } from '../../../derivatives/linearised-graph';
import type { State } from '../../../model/model';
import type { Simulator } from '../../../run/simulator';
import type { RunPoint } from '../../../run/types';
import { ONE, product, symbol } from '../../../symbolic/build';
import { isComparison } from '../../../symbolic/builtins';
import type { Expr } from '../../../symbolic/expr';
import { someNode } from '../../../symbolic/walk';
import { MOST_EXACT_STATES } from '../../exact/jacobian';
import { range } from '../../exact/matrix';
import { rateGraphOf } from '../../rate-graph';
import { Dependence } from '../dependence';
import type { FinalModel } from '../final-model';
import { amountsOf } from './amounts';
import { type Term, termsOf } from './terms';

/** Of the matrix of states and terms, which is dense. */
const MOST_ENTRIES = 1_000_000;
const SWITCHING = ['if', 'min', 'max', 'abs', 'sign', 'floor', 'ceil', 'mod'];

/** The terms, or the amounts, at a point. */
export interface Monomials {
  values: number[];
  /** For each state that was asked about: the values that depend on it, and their derivatives. */
  reached: number[][];
  slopes: number[][];
}

/** Expressions of the states, with their derivatives. */
class Differentiated {
  /** By state: the expressions that depend on it. */
  readonly reached: number[][];
  /** What must be evaluated at a point. */
  readonly needed: Expr[];
  private readonly chain: LinearisedGraph;
  private readonly nodesReached: Int32Array[];
  private readonly tangent: Float64Array;

  constructor(names: string[], named: Map<string, Expr>, expressions: Expr[]) {
    const chain = (this.chain = new LinearisedGraph(names, named, expressions));
    this.nodesReached = names.map((_, state) => chain.reach([state]));
    this.reached = this.nodesReached.map((nodes) =>
      Array.from(nodes, (node) => node - chain.firstOutput).filter((output) => output >= 0),
    );
    this.tangent = new Float64Array(chain.size);
    this.needed = [...chain.partials, ...expressions];
  }

  /** `all` has the values of what is `needed`. */
  from(all: Float64Array, differentiatedBy: readonly number[]): Monomials {
    const { chain, tangent } = this;
    const slopes = differentiatedBy.map((state) => {
      const nodes = this.nodesReached[state];
      tangent[state] = 1;
      chain.push(all, tangent, nodes);
      const column = this.reached[state].map((output) => tangent[chain.firstOutput + output]);
      for (const node of nodes) tangent[node] = 0;
      return column;
    });
    const values: number[] = [];
    for (let at = chain.partials.length; at < all.length; at++) values.push(all[at]);
    return { values, slopes, reached: differentiatedBy.map((state) => this.reached[state]) };
  }
}

/** The terms of a model whose inputs have settled, ready to be evaluated many times. */
export class Network {
  readonly simulator: Simulator;
  readonly states: readonly State[];
  /** Flags the species, sizes, and temperatures in kelvin. */
  readonly isPositive: boolean[];
  readonly hasSwitches: boolean;
  /** Whether each term is a constant or a state, so that Newton's method cannot miss a root. */
  readonly isLinear: boolean;
  /** A count of the arithmetic that has been done, so that a search ends at the same place on any machine. */
  work = 0;

  private readonly ofTerms: Differentiated;
  /** Only where the size of a compartment follows the states. */
  private readonly ofAmounts?: Differentiated;
  private readonly coefficients: Expr[];

  private constructor(
    final: FinalModel,
    readonly terms: readonly Term[],
    /** The states that act on any state, and the end products and counters, which do not. */
    readonly core: readonly number[],
    readonly sinks: readonly number[],
    private readonly sizes: readonly Expr[],
  ) {
    this.simulator = final.simulator;
    const { model, named } = rateGraphOf(final.simulator.model);
    this.states = model.states;
    const isSize = (name: string): boolean => model.sizes.some((size) => size.name === name);
    this.isPositive = model.states.map(({ name, isSpecies, unit }) => isSpecies || unit === 'K' || isSize(name));
    const monomials = terms.map(({ monomial }) => monomial);
    const names = model.states.map(({ name }) => name);
    this.ofTerms = new Differentiated(names, named, monomials);
    const amounts = names.map((name, state) => product([symbol(name), sizes[state]]));
    if (sizes.some((size) => size !== ONE)) this.ofAmounts = new Differentiated(names, named, amounts);
    this.coefficients = terms.flatMap(({ effects }) => effects.map(({ coefficient }) => coefficient));
    this.isLinear = monomials.every((e) => e.kind === 'number' || (e.kind === 'symbol' && !named.has(e.name)));
    this.hasSwitches = someNode(
      { kind: 'sum', terms: [...monomials, ...named.values()] },
      (e) => e.kind === 'lookup' || (e.kind === 'call' && (isComparison(e.name) || SWITCHING.includes(e.name))),
    );
  }

  /** Nothing for a model that is too large for dense work. A step whose constant is 0 in `parameters` joins no states. */
  static of(final: FinalModel, parameters: Float64Array): Network | undefined {
    const { model } = final.simulator;
    const size = model.states.length;
    if (size * (size + model.reactions.length) > MOST_ENTRIES) return undefined;
    const { sinks } = new Dependence(model.events.length > 0 ? { ...model, events: [] } : model, parameters);
    const core = range(size).filter((state) => !sinks.includes(state));
    if (core.length > MOST_EXACT_STATES) return undefined;
    const graph = rateGraphOf(model);
    const { reactions, sizes } = amountsOf(graph, core, sinks);
    // A delayed term cancels its undelayed like at a steady state, but not on the way there.
    return new Network(final, termsOf(graph, reactions, !final.hasDelays), core, sinks, sizes);
  }

  get hasVariableSizes(): boolean {
    return this.ofAmounts !== undefined;
  }

  /** The matrix `N`, a row a state. */
  stoichiometry(point: RunPoint): number[][] {
    const values = this.evaluate(this.coefficients, point);
    const rows = this.states.map(() => this.terms.map(() => 0));
    let next = 0;
    this.terms.forEach(({ effects }, term) => effects.forEach(({ row }) => (rows[row][term] = values[next++])));
    this.work += 3000 + 100 * values.length + 4 * rows.length * (rows.length + this.terms.length);
    return rows;
  }

  monomials(point: RunPoint, differentiatedBy: readonly number[]): Monomials {
    return this.differentiate(this.ofTerms, point, differentiatedBy);
  }

  /** What the totals are sums of. These are the states themselves, but in a compartment whose size follows them. */
  amounts(point: RunPoint, differentiatedBy: readonly number[] = []): Monomials {
    if (this.ofAmounts) return this.differentiate(this.ofAmounts, point, differentiatedBy);
    const reached = differentiatedBy.map((state) => [state]);
    return { values: Array.from(point.y), reached, slopes: reached.map(() => [1]) };
  }

  /** In a size of 0, the balance of any amount would hold. */
  hasRoom(point: RunPoint): boolean {
    return !this.hasVariableSizes || this.evaluate(this.sizes, point).every((size) => size > 0);
  }

  private differentiate(those: Differentiated, point: RunPoint, by: readonly number[]): Monomials {
    this.work += 1000 + 40 * those.needed.length;
    return those.from(this.evaluate(those.needed, point), by);
  }

  private evaluate(expressions: readonly Expr[], point: RunPoint): Float64Array {
    return this.simulator.visit(point, (system, y) => system.evaluator(expressions)(point.t, y));
  }
}
