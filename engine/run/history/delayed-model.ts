import type { LiveTable, LiveTables } from '../../kernels/live-table';
import type { Model } from '../../model/model';
import type { FollowedValue } from '../../switches/locked-model';
import { symbol } from '../../symbolic/build';
import type { Expr } from '../../symbolic/expr';
import { Lag } from './lag';
import { Pieces } from './pieces';
import { Shifter, type WrittenLag } from './shifting';

/** A model whose delays are lookups, with the tables behind them. It serves any number of runs, one at a time. */
export interface DelayedModel {
  written: Model;
  /** Its last parameter is to hold the start of the run. */
  model: Model;
  live: LiveTables;
  /** The switch of each lag. */
  segments: FollowedValue[];
  pieces: Pieces;
  /** The states and parameters that the pieces hold. */
  signals: readonly string[];
  lags: { lag: Lag; written: WrittenLag }[];
  /** The delayed time of each lag, and then the length of each. */
  times: readonly Expr[];
}

/** The model has no functions. */
export function delayedModel(given: Model): DelayedModel {
  const shifter = new Shifter(given);
  const { model, signals } = shifter;
  const pieces = new Pieces(signals.length);
  const lags = shifter.lags.map((written) => ({ lag: new Lag(pieces), written }));
  const tables = new Map<string, LiveTable>();
  for (const { lag, written } of lags) {
    tables.set(written.weight, lag.weightTable());
    for (const { signal, past, present } of written.reads)
      tables.set(past, lag.pastTable(signal)).set(present, lag.presentTable(signal));
  }
  return {
    written: given,
    model,
    live: { tables, rewrite: (e) => shifter.rewrite(e) },
    segments: lags.map(({ lag, written: { at, place } }) => ({
      name: at,
      modeOf: (time) => lag.segmentAt(time),
      place,
    })),
    pieces,
    signals,
    lags,
    times: [...shifter.lags.map(({ at }) => symbol(at)), ...shifter.lags.map(({ length }) => symbol(length))],
  };
}
