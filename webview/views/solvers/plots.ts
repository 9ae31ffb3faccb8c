import type { Comparison, WorkPrecision } from '../../../engine/analysis/compare/types';
import { shortNumber } from '../../../engine/text/wording';
import { printedComplex, printedNumber } from '../../../jobs/figures/axes';
import type { Series } from '../../../jobs/figures/series';
import type { PlotSpec } from '../../../jobs/figures/spec';
import { GREY, RED } from '../../../jobs/figures/theme';
import type { Stability } from '../../../jobs/questions/compare';

const REFERENCE = 'reference';

/** A curve ends once it is this many times the reference's peak, or its swings would cover the plot. */
const BLOWN_UP = 1000;

/** A column as each solver has it, over the reference. */
export function curvesOf({ reference, results }: Comparison, name: string): Series[] {
  const valuesIn = ({ columns }: Comparison['results'][number]['curves']): Float64Array | undefined =>
    columns.find((column) => column.name === name)?.values;
  const exact = valuesIn(reference);
  const bound =
    BLOWN_UP * Array.from(exact ?? []).reduce((peak, value) => Math.max(peak, Math.abs(value)), 0) || Infinity;
  return [
    ...results.flatMap(({ solver, curves }, color) => {
      const y = valuesIn(curves);
      if (!y) return [];
      const rows = y.findIndex((value) => Math.abs(value) > bound) + 1 || y.length;
      return [{ name: solver, x: curves.t.subarray(0, rows), y: y.subarray(0, rows), color }];
    }),
    ...(exact ? [{ name: REFERENCE, x: reference.t, y: exact, color: GREY, style: 'dashed' as const }] : []),
  ];
}

/** How far each solver is from the reference, which shows what curves that lie on each other cannot. */
export function errorsOf(curves: readonly Series[]): Series[] {
  const reference = curves.find(({ name }) => name === REFERENCE);
  return curves.flatMap((curve) => {
    if (!reference || curve === reference) return [];
    const y = Array.from(curve.y, (value, row) =>
      curve.x[row] === reference.x[row] ? Math.abs(value - reference.y[row]) : NaN,
    );
    return [{ ...curve, y }];
  });
}

export function historyOf({ results }: Comparison, quantity: 'step' | 'newton'): Series[] {
  return results.flatMap(({ solver, history, stats }, color) =>
    quantity === 'newton' && stats.newton === 0 ? [] : [{ name: solver, x: history.t, y: history[quantity], color }],
  );
}

export function workPrecisionOf({ series }: WorkPrecision, cost: 'solveMs' | 'rhs'): PlotSpec {
  return {
    scatter: true,
    series: series.map(({ solver, points }, color) => ({
      name: solver,
      x: points.map(({ error }) => error),
      y: points.map(({ stats }) => stats[cost]),
      notes: points.map(({ rtol, step = NaN }) => (rtol ? `rtol ${shortNumber(rtol)}` : `step ${shortNumber(step)}`)),
      color,
      style: 'line-points',
    })),
    x: { title: 'Error', log: true },
    y: { title: cost === 'rhs' ? 'Rate evaluations' : 'Time (ms)', log: true, whole: true },
  };
}

/** The least stable formula is shaded. An eigenvalue beyond the window is drawn on its edge, with its true value noted. */
export function stabilityOf({ regions, eigenvalues }: Stability, color: number): PlotSpec {
  const [{ window, size, amplification }] = regions;
  const { reMin, reMax, imMax } = window;
  const marks = (stable: boolean): Series[] => {
    const points = eigenvalues.filter((point) => point.stable === stable);
    if (points.length === 0) return [];
    return [
      {
        name: stable ? 'hλ, stable' : 'hλ, unstable',
        x: points.map(({ re }) => Math.min(Math.max(re, reMin), reMax)),
        y: points.map(({ im }) => Math.min(Math.max(im, -imMax), imMax)),
        notes: points.map((point) => `hλ = ${printedComplex(point)} at t = ${printedNumber(point.t, 3)}`),
        color: stable ? GREY : RED,
        style: 'points',
      },
    ];
  };
  const edges = regions.flatMap(({ label, boundary }, formula) =>
    boundary.map((line): Series => ({
      name: label,
      x: line.map(({ re }) => re),
      y: line.map(({ im }) => im),
      color,
      style: formula === 0 ? 'line' : 'dashed',
      unlisted: true,
    })),
  );
  // The region's rows run from the top, but it is symmetric about the real axis.
  const cover = amplification.map((factor) => Number(factor <= 1));
  return {
    scatter: true,
    series: [...marks(false), ...marks(true), ...edges],
    x: { title: 'Re hλ', range: [reMin, reMax] },
    y: { title: 'Im hλ', range: [-imMax, imMax] },
    shading: { width: size, height: size, cover, color },
  };
}
