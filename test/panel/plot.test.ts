import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { printedNumber, ticksOf, yRangeOf } from '../../jobs/figures/axes';
import { type Series, thin } from '../../jobs/figures/series';
import { frameOf, type PlotSpec, pointsOf, readAt } from '../../jobs/figures/spec';

const line = (x: number[], y: number[], name = 'A'): Series => ({ name, x, y, color: 0 });

describe('thinning', () => {
  const x = Float64Array.from({ length: 200_001 }, (_, row) => row);

  test.each([false, true])('keeps a one-row spike and dip wherever they are (log: %s)', (log) => {
    const row = fc.integer({ min: 1, max: 199_990 });
    fc.assert(
      fc.property(row, (at) => {
        const y = x.map((value) => Math.sin(value / 50));
        [y[at], y[at + 3]] = [9, -9];
        const rows = thin({ x, y }, [log ? 1 : 0, 200_000], log, 300);
        expect(rows).toEqual(expect.arrayContaining([at, at + 3, 200_000]));
        expect(rows.length).toBeLessThanOrEqual(4 * 302);
        expect(rows).toEqual([...new Set(rows)].sort((a, b) => a - b));
      }),
      { seed: 1, numRuns: 15 },
    );
  });

  test('zooming in gives every row back, and one beyond each edge', () => {
    expect(thin({ x, y: x }, [10.5, 13], false, 300)).toEqual([10, 11, 12, 13, 14]);
  });
});

describe('axes', () => {
  test.each([
    [[0, 40], false, 5, '0 10 20 30 40'],
    [[0, 3.8e-5], false, 4, '0 10⁻⁵ 2×10⁻⁵ 3×10⁻⁵'],
    [[-0.3, 0.3], false, 3, '−0.2 0 0.2'],
    [[1.0000001, 1.0000004], false, 3, '1.0000001 1.0000002 1.0000003 1.0000004'],
    [[1e-6, 1e11], true, 6, '10⁻⁶ 10⁻³ 1 10³ 10⁶ 10⁹'],
    [[1, 100], true, 8, '1 2 5 10 20 50 100'],
    [[2, 5], true, 3, '2 3 4 5'],
  ] as const)('%j (log: %s)', (range, log, most, labels) => {
    expect(
      ticksOf(range, log, most)
        .map(({ label }) => label)
        .join(' '),
    ).toBe(labels);
  });

  test.each([
    [0.00099996, '0.001'],
    [99_999, '10⁵'],
    [-2.5e-17, '−2.5×10⁻¹⁷'],
    [NaN, '–'],
  ])('%d is printed as %s', (value, text) => expect(printedNumber(value)).toBe(text));

  test('a log axis follows a decay down, but not a rise from nothing', () => {
    const bottom = (y: number[]) => Math.log10(yRangeOf([line([0, 1, 2], y)], { log: true })[0]);
    expect(bottom([1, 1e-5, 1e-10])).toBeCloseTo(-10.4);
    expect(bottom([1e-40, 1e-3, 1])).toBeCloseTo(-6.24);
  });

  test('a species that goes truly negative is shown to', () => {
    const bottom = (low: number) => yRangeOf([line([0, 1], [1, low])], {})[0];
    expect(bottom(-1e-12)).toBe(0);
    expect(bottom(-0.01)).toBeLessThan(-0.01);
  });

  test('an area stands on zero', () => {
    const rangeOf = (y: number[]) => yRangeOf([{ ...line([0, 1], y), style: 'area' }], {});
    expect([rangeOf([9, 10])[0], rangeOf([-9, -10])[1]]).toEqual([0, 0]);
  });

  test('any numbers give a frame that can be drawn, with labels that differ', () => {
    fc.assert(
      fc.property(fc.array(fc.double(), { maxLength: 4 }), fc.boolean(), (y, log) => {
        const [min, max] = yRangeOf([line([...y.keys()], y)], { log });
        expect(Number.isFinite(max - min) && max > min && (!log || min > 0)).toBe(true);
        const labels = ticksOf([min, max], log, 6).map(({ label }) => label);
        expect(labels.length).toBeGreaterThan(0);
        expect(new Set(labels).size).toBe(labels.length);
      }),
      { seed: 2, numRuns: 3000 },
    );
  });

  test('what a log axis cannot show is left out', () => {
    const spec: PlotSpec = { series: [line([0, 1, 2, 3], [1, 2, 0, 4])], x: { log: true }, y: { log: true } };
    expect(pointsOf(spec.series[0], spec, frameOf(spec, {}), 100)).toEqual([
      { x: 1, y: 2 },
      { x: 2, y: NaN },
      { x: 3, y: 4 },
    ]);
  });
});

describe('the cursor', () => {
  function check(series: Series[], across: number, expected: object) {
    const reading = readAt({ series, x: {}, y: {} }, { x: [0, 10], y: [0, 10] }, { x: across, y: 1 });
    const values = reading?.values.map((one) => [one.series.name, one.value]) ?? [];
    expect({ t: reading?.x, ...Object.fromEntries(values) }).toEqual(expected);
  }

  test('snaps to a computed row', () => check([line([0, 4, 10], [0, 7, 1])], 0.5, { t: 4, A: 7 }));
  test('reads after a jump', () => check([line([0, 5, 5, 10], [0, 1, 8, 8])], 0.49, { t: 5, A: 8 }));
  test('reads another run between its rows, and not past its end', () => {
    const series = [line([0, 4, 10], [0, 7, 1]), line([0, 8], [0, 2], 'pinned'), line([0, 1], [3, 3], 'failed')];
    check(series, 0.4, { t: 4, A: 7, pinned: 1 });
  });
});
