// The equations of a steady state: the balances that are independent, and the conserved totals. At each point they are
// combined so that the largest terms stand in one row each. Behind a step 1e24 times as fast, a slow one then has a row
// of its own, and so has a trace beside a large total.
import { isAlgebraic } from '../../../dae/incidence';
import { reduceRows } from '../../../linear/echelon';
import type { RunPoint } from '../../../run/types';
import { range } from '../../exact/matrix';
import type { Monomials, Network } from './network';

/** Stands for the size of a state that is 0, so that the terms in it keep their order. */
export const TRACE = 1e-100;

export interface Wanted {
  /** Each row is `ln(gains / losses)` where it has both. In logarithms of the states that is nearly linear. */
  ratios?: boolean;
  /** A row that is added to no other, so that the others hold without it. */
  relaxed?: number;
  /** The same equations at a slightly different parameter. */
  neighbour?: SteadyEquations;
  /** In place of those at the point itself. */
  monomials?: Monomials;
}

/** Each row is in shares of the size of its terms. */
export interface Linearisation {
  residuals: number[];
  /** By the free states. */
  jacobian: number[][];
  /** For each free state, its largest entry if nothing cancelled. */
  influence: number[];
  /** The residuals of the `neighbour`, less these. */
  shifts: number[];
}

/** Rows that are linear in `values`. */
interface Block extends Monomials {
  rows: number[][];
  sizes: number[];
}

export function dot(row: readonly number[], values: ArrayLike<number>): number {
  let total = 0;
  for (let j = 0; j < row.length; j++) if (row[j] !== 0) total += row[j] * values[j];
  return total;
}

/** A total that is 0 but for rounding is 0. */
function totalOf(weights: readonly number[], y: ArrayLike<number>): number {
  let gross = 0;
  for (let j = 0; j < weights.length; j++) if (weights[j] !== 0) gross += Math.abs(weights[j] * y[j]);
  const total = dot(weights, y);
  return Math.abs(total) <= 2 * Number.EPSILON * gross ? 0 : total;
}

function largestFirst(sizes: readonly number[]): number[] {
  return sizes.map((_, index) => index).sort((a, b) => sizes[b] - sizes[a] || a - b);
}

/** The rows `beside` are combined just as `rows` are. */
function reduced(
  rows: readonly number[][],
  beside: readonly number[][] | undefined,
  order: readonly number[],
  passive: number,
): number[][][] {
  const both = rows.map((row, i) => (beside ? row.concat(beside[i]) : row.slice()));
  reduceRows(both, order, passive);
  return [both, beside ? both.map((row, i) => row.splice(rows[i].length)) : []];
}

function append(
  out: Linearisation,
  block: Block,
  other: Pick<Block, 'rows' | 'values'> | undefined,
  ratios: boolean,
): void {
  const { values, sizes, reached, slopes } = block;
  block.rows.forEach((row, index) => {
    let gains = 0;
    let losses = 0;
    let gross = 0;
    for (let j = 0; j < row.length; j++) {
      if (row[j] === 0) continue;
      const flow = row[j] * values[j];
      if (flow > 0) gains += flow;
      else losses -= flow;
      gross += Math.abs(row[j]) * sizes[j];
    }
    const isRatio = ratios && gains > 0 && losses > 0;
    const ofGains = isRatio ? gains : gross || 1;
    const ofLosses = isRatio ? losses : gross || 1;
    out.residuals.push(isRatio ? Math.log(gains / losses) : (gains - losses) / ofGains);
    if (other) out.shifts.push((dot(other.rows[index], other.values) - (gains - losses)) / ofGains);
    out.jacobian.push(
      reached.map((columns, free) => {
        let entry = 0;
        let size = 0;
        for (let at = 0; at < columns.length; at++) {
          const j = columns[at];
          if (row[j] === 0) continue;
          const part = (row[j] * slopes[free][at]) / (row[j] * values[j] > 0 ? ofGains : ofLosses);
          entry += part;
          size += Math.abs(part);
        }
        out.influence[free] = Math.max(out.influence[free], size);
        return entry;
      }),
    );
  });
}

export class SteadyEquations {
  /** Weights of the amounts, for each total of the core. */
  readonly laws: number[][] = [];
  /** Those of the end products too. */
  readonly totalCount: number;
  private readonly balances: number[][] = [];
  private readonly stoichiometry: number[][];
  /** The totals that hold just one end product, and so give its value. */
  private readonly sinkLaws = new Map<number, number[]>();
  /** The size of each term's coefficients. */
  private readonly strengths: number[];
  private readonly startingAmounts: number[];

  /** `origin` gives the parameters, and the values that set the totals. */
  constructor(
    readonly network: Network,
    readonly origin: RunPoint,
  ) {
    const { core, sinks, states, terms } = network;
    const matrix = (this.stoichiometry = network.stoichiometry(origin));
    this.startingAmounts = network.amounts(origin).values;
    const order = [...core, ...sinks];
    const rows = order.map((own) => matrix[own].concat(states.map((_, state) => Number(state === own))));
    const repeating = new Set(reduceRows(rows, range(terms.length)));
    this.totalCount = repeating.size;
    order.forEach((own, row) => {
      if (row < core.length && !repeating.has(row)) this.balances.push(matrix[own]);
      if (!repeating.has(row)) return;
      // The balance of an algebraic state is 0, so the rest of a total is constant without it.
      const weights = states.map((state, i) => (isAlgebraic(state) ? 0 : rows[row][terms.length + i]));
      if (row < core.length) this.laws.push(weights);
      else if (sinks.every((sink) => sink === own || weights[sink] === 0)) this.sinkLaws.set(own, weights);
    });
    this.strengths = terms.map(({ effects }, term) =>
      effects.reduce((first, { row }) => first || Math.abs(matrix[row][term]), 0),
    );
  }

  get rowCount(): number {
    return this.balances.length + this.laws.length;
  }

  pointAt(y: ArrayLike<number>): RunPoint {
    return { t: this.origin.t, y, parameters: this.origin.parameters };
  }

  /** Nothing where a term or its slope is not finite. */
  linearise(y: readonly number[], free: readonly number[], wanted: Wanted = {}): Linearisation | undefined {
    const { network, balances } = this;
    const { ratios = false, relaxed = -1, neighbour } = wanted;
    const out: Linearisation = { residuals: [], jacobian: [], influence: free.map(() => 0), shifts: [] };
    const point = this.pointAt(y);
    if (!network.hasRoom(point)) return undefined;
    const { values, reached, slopes } = wanted.monomials ?? network.monomials(point, free);
    const sizes = values.map((value) => Math.abs(value));
    free.forEach((state, i) => {
      const size = Math.abs(y[state]) || TRACE;
      reached[i].forEach((term, at) => (sizes[term] += Math.abs(slopes[i][at]) * size));
    });
    const order = largestFirst(sizes.map((size, term) => size * this.strengths[term]));
    const [rows, shifted] = reduced(balances, neighbour?.balances, order, relaxed);
    const beside = neighbour && { rows: shifted, values: network.monomials(neighbour.pointAt(y), []).values };
    append(out, { rows, values, sizes, reached, slopes }, beside, ratios);

    if (this.laws.length > 0) {
      const own = network.amounts(point, free);
      const amounts = [...own.values, 1];
      const magnitudes = amounts.map((amount, state) => Math.abs(amount) || (free.includes(state) ? TRACE : 0));
      const byAmount = largestFirst(magnitudes.slice(0, -1));
      const [laws, others] = reduced(this.laws, neighbour?.laws, byAmount, relaxed - balances.length);
      const lessTotals = (all: number[][], { startingAmounts }: SteadyEquations): number[][] =>
        all.map((row) => [...row, -totalOf(row, startingAmounts)]);
      const block = { ...own, rows: lessTotals(laws, this), values: amounts, sizes: magnitudes };
      const theirs = neighbour ? [...network.amounts(neighbour.pointAt(y)).values, 1] : [];
      append(out, block, neighbour && { rows: lessTotals(others, neighbour), values: theirs }, ratios);
    }
    const count = this.rowCount;
    network.work += 3000 + count * (400 + 12 * values.length + free.length * (30 + 0.7 * count));
    return [out.residuals, out.influence, out.shifts].every((all) => all.every(Number.isFinite)) ? out : undefined;
  }

  /** Each state's rate of change, which is 0 where it is but for rounding. */
  rates(y: ArrayLike<number>): number[] {
    const { values } = this.network.monomials(this.pointAt(y), []);
    return this.stoichiometry.map((row) => totalOf(row, values));
  }

  /** Of the states that are not `free`, some that make up a total which is not 0. Nothing if all can be 0. */
  neededBesides(free: readonly number[]): number[] | undefined {
    const rows = this.laws.map((law) => law.slice());
    const unmet = reduceRows(rows, free).find((row) => totalOf(rows[row], this.startingAmounts) !== 0);
    return unmet === undefined ? undefined : range(rows[unmet].length).filter((state) => rows[unmet][state] !== 0);
  }

  /** The same point with the value that the totals give each end product. NaN where it depends on the way there. */
  completed(core: readonly number[]): number[] {
    const amounts = this.network.amounts(this.pointAt(core)).values;
    const y = core.slice();
    for (const sink of this.network.sinks) {
      const weights = this.sinkLaws.get(sink);
      const others = amounts.map((value, state) => (state === sink ? 0 : -value));
      const amount = weights ? totalOf([...weights, ...weights], [...this.startingAmounts, ...others]) : NaN;
      y[sink] = weights ? amount / weights[sink] : NaN;
    }
    return y;
  }
}
