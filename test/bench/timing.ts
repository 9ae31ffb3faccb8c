/** The shortest of at least `least` calls, and of as many more as fit into `patienceMs`, with the last result. */
export function bestOf<Result>(least: number, patienceMs: number, work: () => Result) {
  const deadline = performance.now() + patienceMs;
  let milliseconds = Infinity;
  for (let count = 1; ; count++) {
    const began = performance.now();
    const result = work();
    const ended = performance.now();
    milliseconds = Math.min(milliseconds, ended - began);
    if (count >= least && ended >= deadline) return { result, milliseconds };
  }
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}
