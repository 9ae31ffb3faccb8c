import { describe, expect, test } from 'vitest';
import { colorOf, dashOf, PALETTE_SIZE, PRINT, shapeOf } from '../../../jobs/figures/theme';

/** Machado, Oliveira and Fernandes (2009), at full severity, on linear RGB. */
// prettier-ignore
const VISIONS = {
  normal: [[1, 0, 0], [0, 1, 0], [0, 0, 1]],
  protanopia: [[0.152286, 1.052583, -0.204868], [0.114503, 0.786281, 0.099216], [-0.003882, -0.048116, 1.051998]],
  deuteranopia: [[0.367322, 0.860646, -0.227968], [0.280085, 0.672501, 0.047413], [-0.01182, 0.04294, 0.968881]],
  tritanopia: [[1.255528, -0.076749, -0.178779], [-0.078411, 0.930809, 0.147602], [0.004733, 0.691367, 0.3039]],
};
// prettier-ignore
const TO_XYZ = [[0.4339, 0.3762, 0.1899], [0.2126, 0.7152, 0.0722], [0.0177, 0.1095, 0.8728]];

const times = (matrix, vector) => matrix.map((row) => row.reduce((sum, factor, at) => sum + factor * vector[at], 0));

/** In CIELAB, where a distance of 2 can just be seen. */
function seen(hex, vision) {
  const linear = [1, 3, 5]
    .map((at) => parseInt(hex.slice(at, at + 2), 16) / 255)
    .map((value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4));
  const shown = times(vision, linear).map((value) => Math.min(Math.max(value, 0), 1));
  const [x, y, z] = times(TO_XYZ, shown).map((value) =>
    value > 0.008856 ? Math.cbrt(value) : 7.787 * value + 16 / 116,
  );
  return [116 * y - 16, 500 * (x - y), 200 * (y - z)];
}

function closest(colors, vision) {
  const all = colors.map((color) => seen(color, vision));
  return Math.min(
    ...all.flatMap((a, at) => all.slice(0, at).map((b) => Math.hypot(...a.map((value, i) => value - b[i])))),
  );
}

const places = (count) => [...Array(count).keys()];
const DARK = { ...PRINT, kind: 'dark', background: '#1f1f1f' };

describe.each(Object.entries(VISIONS))('with %s vision', (_, vision) => {
  test.each([PRINT, DARK])('the $kind palette has no two colours alike, and none like the ground', (theme) => {
    const colors = places(PALETTE_SIZE).map((color) => colorOf(color, theme));
    expect(closest(colors, vision)).toBeGreaterThan(15);
    const lightness = (color) => seen(color, vision)[0];
    for (const color of colors)
      expect(Math.abs(lightness(color) - lightness(theme.background)), color).toBeGreaterThan(25);
  });

  test.each([PRINT, DARK])('the $kind ramp grows lighter all the way', (theme) => {
    const lightness = places(9).map((step) => seen(colorOf({ ramp: step / 8 }, theme), vision)[0]);
    expect(Math.min(...lightness.slice(1).map((value, before) => value - lightness[before]))).toBeGreaterThan(2);
  });
});

test('the simulation confuses the usual red and green', () => {
  expect(closest(['#d62728', '#2ca02c'], VISIONS.normal)).toBeGreaterThan(100);
  expect(closest(['#d62728', '#2ca02c'], VISIONS.deuteranopia)).toBeLessThan(15);
});

test('past the palette, 32 curves differ in their dashes, and points in their shapes', () => {
  for (const look of [(color) => dashOf({ color }, PRINT), (color) => shapeOf(color, PRINT)])
    expect(new Set(places(32).map((color) => `${colorOf(color, PRINT)} ${String(look(color))}`)).size).toBe(32);
});
