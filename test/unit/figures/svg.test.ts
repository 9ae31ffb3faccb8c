import { crc32 } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { printedUnit } from '../../../jobs/figures/axes';
import { rasterOf, withResolution } from '../../../jobs/figures/png';
import { parseSize } from '../../../jobs/figures/size';
import { frameOf, pointsOf, readAlong, readAt } from '../../../jobs/figures/spec';
import { figureSvg } from '../../../jobs/figures/svg/figure';
import { textWidth } from '../../../jobs/figures/svg/markup';
import { distanceFrom, readFigure } from '../../support/figure';

const grid = (count, to) => Array.from({ length: count + 1 }, (_, row) => (row * to) / count);
const curve = (x, of, name = 'A', color = 0) => ({ name, x, y: x.map(of), color });
const specOf = (series, rest = {}) => ({ series, x: { title: 'x' }, y: { title: 'y' }, ...rest });
const drawn = (spec, zoom?) => readFigure(figureSvg([{ spec, zoom }])).charts[0];

describe('a curve, read off the axes,', () => {
  test.each([
    [1, 'NO (mol/L)', 'NO (mol/L)'],
    [-3e-9, 'NO (mol/L)', 'NO (10^−9 mol/L)'],
    [4e12, 'Rate (scaled)', 'Rate (scaled) / 10^12'],
  ])('has its values at a size of %d', (size, title, printed) => {
    const exact = (x) => size * Math.exp(-x);
    const chart = drawn(specOf([curve(grid(500, 5), exact)], { y: { title } }));
    expect(chart.y.title).toBe(printed);
    expect(distanceFrom(exact, chart.of('A').line)).toBeLessThan(5e-4 * Math.abs(size));
    expect([0, -1].map((end) => chart.of('A').line.at(end)[0])).toEqual([expect.closeTo(0), expect.closeTo(5)]);
  });

  test('has them on log axes, where a power law is one stroke', () => {
    const x = [0, ...grid(120, 12).map((power) => 10 ** (power - 6))];
    const chart = drawn(specOf([curve(x, (at) => at ** -0.5)], { x: { log: true }, y: { log: true } }));
    expect(chart.x.labels).toEqual(['10^−6', '10^−4', '10^−2', '1', '10^2', '10^4', '10^6']);
    expect(chart.of('A').line.flat().map(Math.log10)).toEqual([-6, 3, 6, -3].map((power) => expect.closeTo(power)));
  });

  test('keeps a spike of one row in a million, in a small file', () => {
    const x = grid(1e6, 1e6);
    const svg = figureSvg([{ spec: specOf([curve(x, (at) => (at === 654_321 ? 3 : Math.sin(at)))]) }]);
    const [at, peak] = readFigure(svg)
      .charts[0].of('A')
      .line.reduce((a, b) => (b[1] > a[1] ? b : a));
    expect([at / 654_321, peak]).toEqual([expect.closeTo(1), expect.closeTo(3)]);
    expect(svg.length).toBeLessThan(30_000);
  });

  test('is broken where it has no value, and a lone value is a dot', () => {
    const { drawn: pieces, circles } = drawn(
      specOf([{ ...curve(grid(6, 6), Number), y: [1, 2, NaN, 3, Infinity, 1, 2] }]),
    ).of('A');
    expect(pieces).toHaveLength(2);
    expect(circles).toEqual([[expect.closeTo(3), expect.closeTo(3)]]);
  });

  test('leaves a zoomed frame where it truly does, however far it goes', () => {
    const chart = drawn(specOf([{ ...curve([0, 1, 2, 3], Number), y: [0, 1, 1e100, 0.5] }]), { x: [0, 4], y: [0, 2] });
    expect(chart.of('A').line.map(([x]) => x)).toEqual([0, 1, 1, 3, 3].map((x) => expect.closeTo(x)));
    expect(
      Math.min(
        ...chart
          .of('A')
          .drawn.flat()
          .map(([, y]) => y),
      ),
    ).toBeGreaterThan(chart.frame.top - 3);
  });

  test('has error bars that the axis makes room for', () => {
    const chart = drawn(specOf([{ ...curve([1, 2], Number), errors: [0.25, 3], style: 'points' }]));
    expect(chart.of('A').bars.flat()).toEqual([0.75, 1.25, -1, 5].map((end) => expect.closeTo(end)));
  });

  test('is shaded from where it is in doubt', () => {
    const { x, doubt, frame } = drawn(specOf([curve([0, 10], Number)], { doubtFrom: 7 }));
    expect([x.valueAt(doubt.left), doubt.right]).toEqual([expect.closeTo(7), expect.closeTo(frame.right, 1)]);
  });
});

describe('a phase plot', () => {
  const t = grid(200_000, 2000 * Math.PI);
  const circle = { ...curve(t, Math.sin), x: t.map(Math.cos), along: { name: 't', values: t } };
  const spec = specOf([circle], { phase: true });

  test('of a thousand turns is drawn whole, at about the cost of one', () => {
    const { line } = drawn(spec).of('A');
    expect(Math.max(...line.map(([x, y]) => Math.abs(Math.hypot(x, y) - 1)))).toBeLessThan(1e-3);
    expect(new Set(line.map(([x, y]) => Math.floor(((Math.atan2(y, x) + 4) * 12) / Math.PI) % 24)).size).toBe(24);
    expect(line.length).toBeLessThan(600);
  });

  test('keeps a late excursion, and no chord joins what is left out', () => {
    const y = circle.y.with(150_050, 2);
    const points = pointsOf({ ...circle, y }, spec, { x: [-1, 1], y: [-1, 2] }, 100);
    expect(points.filter((point) => point.y === 2)).toHaveLength(1);
    const strides = points.slice(1).map((to, row) => Math.hypot(to.x - points[row].x, to.y - points[row].y));
    expect(strides.filter((length) => length > 0.1)).toHaveLength(2);
  });

  test('is read at the nearest row, on either branch, and along its rows by key', () => {
    const turn = specOf([{ ...circle, x: circle.x.slice(0, 201), y: circle.y.slice(0, 201) }], { phase: true });
    const frame = frameOf(turn, {});
    const read = ({ x, values: [{ value, note }] }) => [Math.round(x) + 0, Math.round(value) + 0, note];
    expect(read(readAt(turn, frame, { x: 0.5, y: 0.9 }))).toEqual([0, 1, 't = 1.5708']);
    expect(read(readAt(turn, frame, { x: 0.5, y: 0.1 }))).toEqual([0, -1, 't = 4.71239']);
    expect(read(readAlong(turn, frame, 0.5))).toEqual([-1, 0, 't = 3.14159']);
  });

  test('has the labels of its markers inside the frame, and apart', () => {
    const markers = ['fold', 'Hopf'].map((label) => ({ x: 1, y: 1, label }));
    const { texts, frame } = drawn(specOf([curve([0, 1], Number)], { phase: true, markers }));
    const [a, b] = markers.map(({ label }) => texts.find(({ text }) => text === label));
    for (const { x, y, text } of [a, b])
      expect([x + textWidth(text) < frame.right, y - 6 > frame.top]).toEqual([true, true]);
    expect(Math.abs(a.y - b.y) >= 7.9 || Math.abs(a.x - b.x) >= textWidth('Hopf')).toBe(true);
  });
});

describe('a figure', () => {
  const plain = specOf([curve([0, 1], Number)]);

  test('has the size that was asked for, with type of 8 pt', () => {
    const { attributes, width } = readFigure(figureSvg([{ spec: plain }], { width: 127, height: 70 }));
    expect([attributes.width, attributes.height, attributes['font-size'], width]).toEqual(['127mm', '70mm', '8', 360]);
  });

  test('of several charts is a lettered grid whose frames line up', () => {
    const wide = specOf([curve([0, 1], (x) => -12_345 * x)]);
    const { charts } = readFigure(figureSvg([plain, plain, wide, plain].map((spec) => ({ spec }))));
    expect(charts.map(({ texts }) => texts[0].text)).toEqual(['(a)', '(b)', '(c)', '(d)']);
    const [a, b, c] = charts.map(({ frame }) => frame);
    expect([a.top, a.left, b.left > a.right, c.top > a.bottom]).toEqual([b.top, c.left, true, true]);
  });

  test('that has no room is refused', () => {
    const charts = Array.from({ length: 9 }, () => ({ spec: plain }));
    expect(() => figureSvg(charts, { width: 60, height: 60 })).toThrow('no room for 9 charts');
  });

  test.each(['</text><script>&amp;"\'', 'a\u0000\u001b\ud800\uffffb', ']]>', '水²'])(
    'keeps the name %j as text',
    (name) => {
      const [chart] = readFigure(
        figureSvg([{ spec: specOf([curve([0, 1], Number, name)], { x: { title: name } }) }]),
      ).charts;
      const shown = name.replace(/[^ -~水²]/g, ' ').replace('²', '^2');
      expect([chart.legend[0].text, chart.x.title]).toEqual([shown, shown]);
    },
  );

  test('has its whole legend on the page and off the frame, and ticks that are true and apart', () => {
    const names = fc.array(fc.stringMatching(/^[A-Za-z0-9_]{1,70}$/), { minLength: 2, maxLength: 30 });
    const size = fc.double({ min: -20, max: 20, noNaN: true }).map((power) => 10 ** power);
    fc.assert(
      fc.property(names, size, size, fc.integer({ min: 60, max: 250 }), (all, from, span, width) => {
        const series = all.map((name, color) => curve([-from, span], () => span * color, name, color));
        const figure = readFigure(figureSvg([{ spec: specOf(series) }], { width }));
        const [{ legend, frame, x }] = figure.charts;
        expect(legend.map(({ text }) => text).join('')).toBe(all.join(''));
        expect(
          legend.filter(
            (at) => at.x < 0 || at.x + textWidth(at.text) > figure.width || at.y < 8 || at.y > frame.top - 2,
          ),
        ).toEqual([]);
        expect([frame.left, frame.right].map((edge) => x.valueAt(edge) / (from + span))).toEqual(
          [-from, span].map((end) => expect.closeTo(end / (from + span), 2)),
        );
        const edges = x.labels.flatMap((label, tick) =>
          [-0.5, 0.5].map((side) => x.at[tick] + side * textWidth(label)),
        );
        expect([0, ...edges, figure.width]).toEqual([0, ...edges, figure.width].sort((a, b) => a - b));
      }),
      { seed: 4, numRuns: 100 },
    );
  });

  test('is well formed whatever its numbers', () => {
    const values = fc.array(fc.double(), { minLength: 3, maxLength: 3 });
    const style = fc.constantFrom('line', 'points', 'area');
    fc.assert(
      fc.property(values, values, fc.boolean(), style, (x, y, log, look) => {
        const series = [{ name: 'A', x, y, errors: y, color: 0, style: look }];
        const svg = figureSvg([{ spec: specOf(series, { phase: true, x: { log }, y: { title: 'y', log } }) }], {
          width: 175,
        });
        expect(svg).not.toMatch(/NaN|INF|Infinity|\de[+-]/);
      }),
      { seed: 5, numRuns: 300 },
    );
  });
});

test.each([
  ['molecule/cm3', 'molecule/cm³'],
  ['cm^3 molecule-1 s-1', 'cm³ molecule⁻¹ s⁻¹'],
  ['2.5e19 umol/m3', '2.5e19 µmol/m³'],
  ['uM^0.5/hour', 'µM^0.5/hour'],
])('the unit %s is printed as %s', (unit, printed) => expect(printedUnit(unit)).toBe(printed));

test('a size is a preset, a width, or both sides', () => {
  expect(['slide', '120', '85.5 x 60 mm'].map(parseSize)).toEqual([
    { width: 160, height: 90 },
    { width: 120 },
    { width: 85.5, height: 60 },
  ]);
  for (const text of ['', 'big', '120x', '120x5', '1e9', '5000']) expect(() => parseSize(text), text).toThrow(/mm/);
});

test('a PNG has 600 dpi unless it is huge, and says so in a sound chunk', () => {
  expect(rasterOf({ width: 127, height: 50.8 })).toEqual({ width: 3000, height: 1200, dpi: 600 });
  expect(rasterOf({ width: 1000, height: 1000 }).dpi).toBe(179);
  const png = Buffer.from(withResolution(new Uint8Array(40).fill(7), 600));
  expect(png.subarray(33, 50).toString('hex')).toBe('00000009' + '70485973' + '00005c46' + '00005c46' + '01');
  expect([png.readUInt32BE(50), png.length, png[54]]).toEqual([crc32(png.subarray(37, 50)), 61, 7]);
});
