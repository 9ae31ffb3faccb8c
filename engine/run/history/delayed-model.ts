import { isAlgebraic } from '../../dae/incidence';
import type { LiveTable, LiveTables } from '../../kernels/live-table';
import { namedValues, rightHandSides } from '../../model/equations';
import type { Model } from '../../model/model';
import type { FollowedValue } from '../../switches/locked-model';
import { sum, symbol } from '../../symbolic/build';
import type { Expr } from '../../symbolic/expr';
import { symbolsReached } from '../../symbolic/reach';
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
  /** A lag feeds back if what it reads acts on one of the signals. */
  lags: { lag: Lag; written: WrittenLag; feedsBack: boolean }[];
  /** The delayed time of each lag, and then the length of each. */
  times: readonly Expr[];
}

/** All names that act on these between events. Any constraint may determine any algebraic state. */
function causesOf(model: Model, names: readonly string[]): Set<string> {
  const rates = rightHandSides(model);
  const constraints = sum(rates.filter((_, row) => isAlgebraic(model.states[row])));
  const formulas = namedValues(model);
  model.states.forEach((state, row) => formulas.set(state.name, isAlgebraic(state) ? constraints : rates[row]));
  return symbolsReached(formulas, names.map(symbol));
}

/** The model has no functions. */
export function delayedModel(given: Model): DelayedModel {
  const shifter = new Shifter(given);
  const { model, signals } = shifter;
  const pieces = new Pieces(signals.length);
  const causes = causesOf(model, signals);
  const lags = shifter.lags.map((written) => ({ lag: new Lag(pieces), written, feedsBack: causes.has(written.at) }));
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
