import { LinearisedGraph } from '../../../derivatives/linearised-graph';
import type { State } from '../../../model/model';
import type { Simulator } from '../../../run/simulator';
import type { RunPoint } from '../../../run/types';
import { isComparison } from '../../../symbolic/builtins';
import type { Expr } from '../../../symbolic/expr';
import { someNode } from '../../../symbolic/walk';
import { MOST_EXACT_STATES } from '../../exact/jacobian';
import { range } from '../../exact/matrix';
import { rateGraphOf } from '../../rate-graph';
import { Dependence } from '../dependence';
import type { FinalModel } from '../final-model';
import { type Term, termsOf } from './terms';

/** Of the matrix of states and terms, which is dense. */
const MOST_ENTRIES = 1_000_000;
const SWITCHING = ['if', 'min', 'max', 'abs', 'sign', 'floor', 'ceil', 'mod'];

/** The terms at a point. */
export interface Monomials {
  values: number[];
  /** For each state that was asked about, the derivative of each of its `termsReached`. */
  slopes: number[][];
}

/** The terms of a model whose inputs have settled, ready to be evaluated many times. */
export class Network {
  readonly simulator: Simulator;
  readonly states: readonly State[];
  /** Flags the species, and temperatures in kelvin. */
  readonly isPositive: boolean[];
  /** By state. */
  readonly termsReached: number[][];
  readonly hasSwitches: boolean;
  /** Whether each term is a constant or a state, so that Newton's method cannot miss a root. */
  readonly isLinear: boolean;
  /** A count of the arithmetic that has been done, so that a search ends at the same place on any machine. */
  work = 0;

  private readonly chain: LinearisedGraph;
  private readonly nodesReached: Int32Array[];
  private readonly tangent: Float64Array;
  private readonly outputs: Expr[];
  private readonly coefficients: Expr[];

  private constructor(
    final: FinalModel,
    readonly terms: readonly Term[],
    /** The states that act on any state, and the end products and counters, which do not. */
    readonly core: readonly number[],
    readonly sinks: readonly number[],
  ) {
    this.simulator = final.simulator;
    const { model, named } = rateGraphOf(final.simulator.model);
    this.states = model.states;
    this.isPositive = model.states.map(({ isSpecies, unit }) => isSpecies || unit === 'K');
    const monomials = terms.map(({ monomial }) => monomial);
    const names = model.states.map(({ name }) => name);
    const chain = (this.chain = new LinearisedGraph(names, named, monomials));
    this.nodesReached = names.map((_, state) => chain.reach([state]));
    this.termsReached = this.nodesReached.map((nodes) =>
      Array.from(nodes, (node) => node - chain.firstOutput).filter((term) => term >= 0),
    );
    this.tangent = new Float64Array(chain.size);
    this.outputs = [...chain.partials, ...monomials];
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
    // A delayed term cancels its undelayed like at a steady state, but not on the way there.
    return new Network(final, termsOf(rateGraphOf(model), !final.hasDelays), core, sinks);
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
    const { chain, tangent } = this;
    const all = this.evaluate(this.outputs, point);
    const slopes = differentiatedBy.map((state) => {
      const nodes = this.nodesReached[state];
      tangent[state] = 1;
      chain.push(all, tangent, nodes);
      const column = this.termsReached[state].map((term) => tangent[chain.firstOutput + term]);
      for (const node of nodes) tangent[node] = 0;
      return column;
    });
    this.work += 1000 + 40 * all.length;
    return { values: this.terms.map((_, term) => all[chain.partials.length + term]), slopes };
  }

  private evaluate(expressions: readonly Expr[], point: RunPoint): Float64Array {
    return this.simulator.visit(point, (system, y) => system.evaluator(expressions)(point.t, y));
  }
}
