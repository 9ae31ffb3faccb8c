// Francis's double-shift QR iteration (Golub and Van Loan, Matrix Computations, 7.4 and 7.5), for eigenvalues only.
// ml-matrix's has no bound, and never returns from some matrices with zeros on the diagonal, as oscillators have.

export interface Eigenvalue {
  re: number;
  im: number;
}

const MOST_SWEEPS = 300;

/** Applies `P A P`, with the reflection `P` that turns `x` into a multiple of its first axis, within a window of `a`. */
function reflect(a: number[][], x: number[], at: number, from: number, to: number, lastRow: number): void {
  if (x.every((entry, i) => i === 0 || entry === 0)) return;
  const length = Math.hypot(...x);
  const v = x.map((entry) => entry / length);
  v[0] += v[0] < 0 ? -1 : 1;
  const weight = 1 / Math.abs(v[0]);
  for (let column = Math.max(from, at - 1); column <= to; column++) {
    let along = 0;
    for (let i = 0; i < v.length; i++) along += v[i] * a[at + i][column];
    for (let i = 0; i < v.length; i++) a[at + i][column] -= weight * along * v[i];
  }
  for (let index = from; index <= lastRow; index++) {
    const row = a[index];
    let along = 0;
    for (let i = 0; i < v.length; i++) along += v[i] * row[at + i];
    for (let i = 0; i < v.length; i++) row[at + i] -= weight * along * v[i];
  }
  if (at > from) for (let i = 1; i < v.length; i++) a[at + i][at - 1] = 0;
}

function below(a: number[][], column: number, lastRow: number): number[] {
  return a.slice(column + 1, lastRow + 1).map((row) => row[column]);
}

function ofTwoByTwo(p: number, q: number, r: number, s: number): Eigenvalue[] {
  const mean = (p + s) / 2;
  const discriminant = ((p - s) / 2) ** 2 + q * r;
  const root = Math.sqrt(Math.abs(discriminant));
  if (discriminant < 0) return [root, -root].map((im) => ({ re: mean, im }));
  const larger = mean < 0 ? mean - root : mean + root;
  // The determinant gives the smaller one more exactly, unless both are mere rounding.
  const smaller = (p * s - q * r) / larger;
  return [larger, Math.abs(smaller) <= Math.abs(larger) ? smaller : 2 * mean - larger].map((re) => ({ re, im: 0 }));
}

/** Chases a bulge through the rows from `first` to `last`. An odd shift now and then breaks a stalemate. */
function sweep(a: number[][], first: number, last: number, oddShift: boolean): void {
  const kick = Math.abs(a[last][last - 1]) + Math.abs(a[last - 1][last - 2]);
  const p = oddShift ? a[last][last] + 0.75 * kick : a[last - 1][last - 1];
  const s = oddShift ? p : a[last][last];
  const coupling = oddShift ? -0.44 * kick * kick : a[last - 1][last] * a[last][last - 1];
  const [top, second] = [a[first], a[first + 1]];
  const start = [
    ((top[first] - p) * (top[first] - s) - coupling) / second[first] + top[first + 1],
    top[first] - p + (second[first + 1] - s),
    a[first + 2][first + 1],
  ];
  for (let at = first; at < last; at++) {
    const x = at === first ? start : below(a, at - 1, Math.min(at + 2, last));
    reflect(a, x, at, first, last, Math.min(at + 3, last));
  }
}

/** Of a matrix whose entries are at most 1 in size, which is overwritten. Gives nothing if it does not converge. */
export function qrEigenvalues(a: number[][]): Eigenvalue[] | undefined {
  const end = a.length - 1;
  for (let column = 0; column < end - 1; column++) reflect(a, below(a, column, end), column + 1, 0, end, end);
  const found: Eigenvalue[] = [];
  for (let last = end, sweeps = 0; last >= 0;) {
    // When it stalls, an entry that is negligible beside the whole matrix will do.
    const floor = sweeps > 30 ? 1 : 1e-100;
    const isNegligible = (i: number): boolean =>
      Math.abs(a[i][i - 1]) <= Number.EPSILON * (Math.abs(a[i][i]) + Math.abs(a[i - 1][i - 1]) + floor);
    let first = last;
    while (first > 0 && !isNegligible(first)) first--;
    if (first > 0) a[first][first - 1] = 0;
    if (last - first > 1) {
      if (++sweeps > MOST_SWEEPS) return undefined;
      sweep(a, first, last, sweeps % 10 === 0);
      continue;
    }
    if (first === last) found.push({ re: a[last][last], im: 0 });
    else found.push(...ofTwoByTwo(a[first][first], a[first][last], a[last][first], a[last][last]));
    last = first - 1;
    sweeps = 0;
  }
  return found;
}

/** Evens out the norms of rows and columns (Parlett and Reinsch 1969), since states differ in their units. */
function balance(rows: number[][]): void {
  for (let changed = true; changed;) {
    changed = false;
    rows.forEach((row, i) => {
      let across = 0;
      let down = 0;
      for (let j = 0; j < row.length; j++) {
        if (j === i) continue;
        across += Math.abs(row[j]);
        down += Math.abs(rows[j][i]);
      }
      const factor = 2 ** Math.round(Math.log2(across / down) / 2);
      if (!(down * factor + across / factor < 0.9 * (down + across))) return;
      changed = true;
      for (let j = 0; j < row.length; j++) {
        if (j === i) continue;
        row[j] /= factor;
        rows[j][i] *= factor;
      }
    });
  }
}

/** Of any matrix, which is overwritten. Their error is a rounding of the largest. */
export function balancedEigenvalues(rows: number[][]): Eigenvalue[] | undefined {
  balance(rows);
  const scale = rows.reduce((most, row) => row.reduce((size, entry) => Math.max(size, Math.abs(entry)), most), 0) || 1;
  const scaled = qrEigenvalues(rows.map((row) => row.map((entry) => entry / scale)));
  return scaled?.map(({ re, im }) => ({ re: re * scale, im: im * scale }));
}
