import { describe, expect, test } from 'vitest';
import { needsSeparatePlots } from '../../jobs/figures/plotted-names';
import { search, shownColors, toggled } from '../../webview/state/selection';
import { positionOf, scaleOf, SLIDER_STEPS, valueOf } from '../../webview/state/slider-scale';
import { readTypedNumber } from '../../engine/text/typed-number';
import type { Input } from '../../jobs/panel/outline';

describe('the species list', () => {
  const colors = (choice: Parameters<typeof toggled>[0]) =>
    [...shownColors(['A', 'B', 'C'], choice, (name) => name !== 'gone')].join(' ');

  test('a species keeps its colour while others come and go', () => {
    let choice = toggled({ hidden: [], added: ['gone'] }, 'A', false);
    expect(colors(choice)).toBe('B,1 C,2');
    choice = toggled(choice, '__proto__', true);
    expect(colors(choice)).toBe('B,1 C,2 __proto__,0');
    expect(colors(toggled({ hidden: 'all', added: [] }, 'C', true))).toBe('C,2');
  });

  test('search puts the exact name first, in any case and with subscripts', () => {
    expect(search(['CH3NO2', 'O3', 'NO2X', 'NO2'], ' no₂', (name) => name)).toEqual(['NO2', 'NO2X', 'CH3NO2']);
  });

  test.each([
    [[{ peak: 1 }, { peak: 3.6e-5 }, { peak: 0.3 }], true],
    [[{ peak: 1 }, { peak: 0.05 }, { peak: 0 }], false],
    [
      [
        { peak: 300, unit: 'K' },
        { peak: 200, unit: 'ppm' },
      ],
      true,
    ],
    [[], false],
  ])('%j need separate plots: %s', (curves, expected) => expect(needsSeparatePlots(curves)).toBe(expected));
});

describe('sliders', () => {
  test.each([
    [{ name: 'k', value: 0.0412345 }, [0.000412, 4.12]],
    [{ name: 'T', value: 300 }, [225, 375]],
    [{ name: 'bath', value: 300, unit: 'K' }, [225, 375]],
    [{ name: 'dH', value: -50 }, [-150, 50]],
    [{ name: 'B', value: 0, kind: 'initial', isSpecies: true }, [0, 2e-9]],
    [{ name: 'x', value: 0, kind: 'initial' }, [-1, 1]],
  ])('%j runs over %j, and can return exactly', (input, ends) => {
    const scale = scaleOf({ kind: 'parameter', isSpecies: false, ...input } as Input, 2e-9);
    expect([valueOf(scale, 0), valueOf(scale, SLIDER_STEPS)]).toEqual(ends);
    expect(valueOf(scale, positionOf(scale, input.value))).toBe(input.value);
    // Or the handle would stick or jump back under the keys.
    for (let position = 0; position <= SLIDER_STEPS; position++)
      expect(positionOf(scale, valueOf(scale, position))).toBe(position);
  });
});

describe('typed numbers', () => {
  test.each([
    [' 1e−3 ', 1e-3],
    ['2.5D-1', 0.25],
    ['6.7 × 10⁻³', 6.7e-3],
    ['6.7x10^3', 6700],
    ['.5', 0.5],
  ])('%s is %d', (text, value) => expect(readTypedNumber(text, true)).toEqual({ value }));

  test.each([
    ['1,5', 'decimal point'],
    ['10³', 'Write a number'],
    ['2*100', 'Write a number'],
    ['0x10', 'Write a number'],
    ['1e999', 'too large'],
    ['0', 'greater than zero'],
  ])('%s is refused', (text, reason) => {
    expect(readTypedNumber(text, true)).toEqual({ problem: expect.stringContaining(reason) });
  });
});
