import type { DenseWeights } from './dense-output';

/** An explicit Runge–Kutta method. */
export interface ButcherTable {
  name: string;
  a: readonly (readonly number[])[];
  b: readonly number[];
  c: readonly number[];
  dense: DenseWeights;
}

export const EULER: ButcherTable = { name: 'euler', a: [[]], b: [1], c: [0], dense: [[1]] };

export const RK4: ButcherTable = {
  name: 'rk4',
  a: [[], [1 / 2], [0, 1 / 2], [0, 0, 1]],
  b: [1 / 6, 1 / 3, 1 / 3, 1 / 6],
  c: [0, 1 / 2, 1 / 2, 1],
  dense: [
    [1, -3 / 2, 2 / 3],
    [0, 1, -2 / 3],
    [0, 1, -2 / 3],
    [0, -1 / 2, 2 / 3],
  ],
};

const DOPRI5_RESULT = [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84];

/** Dormand and Prince (1980), with a curve of order 4. The last stage is the next step's first. */
export const DOPRI5: ButcherTable = {
  name: 'dopri5',
  a: [
    [],
    [1 / 5],
    [3 / 40, 9 / 40],
    [44 / 45, -56 / 15, 32 / 9],
    [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729],
    [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656],
    DOPRI5_RESULT,
  ],
  b: DOPRI5_RESULT,
  c: [0, 1 / 5, 3 / 10, 4 / 5, 8 / 9, 1, 1],
  dense: [
    [1, -183 / 64, 37 / 12, -145 / 128],
    [],
    [0, 1500 / 371, -1000 / 159, 1000 / 371],
    [0, -125 / 32, 125 / 12, -375 / 64],
    [0, 9477 / 3392, -729 / 106, 25515 / 6784],
    [0, -11 / 7, 11 / 3, -55 / 28],
    [0, 3 / 2, -4, 5 / 2],
  ],
};

/** The weights of the fifth-order result less those of the fourth. */
export const DOPRI5_ERROR = [71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40];
