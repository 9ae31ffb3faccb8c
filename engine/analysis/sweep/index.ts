export { sweepCurveRows, sweepRows } from './rows';
export { planSweep, runSweep, shardIndices, sweepRun } from './sweep';
export type * from './types';
export { MAX_SWEEP_RUNS, parseSweepValues, sweepRange } from './values';
