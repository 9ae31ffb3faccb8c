import type { Invariant } from '../dae/reduce';
import { compileSystem } from '../kernels/compile';
import type { System } from '../kernels/system';
import type { Model } from '../model/model';
import { liftSwitches } from '../switches/lift';
import { Switchboard } from '../switches/switchboard';
import { inlineFunctions } from '../symbolic/inline';

/** A model made ready for steppers. It serves any number of runs, one at a time. */
export interface Program {
  /** With its switches lifted. The very model that was given, if it has none. */
  model: Model;
  system: System;
  switchboard: Switchboard;
  invariants: readonly Invariant[];
  /** These three go by state, as a stepper takes them. */
  names: string[];
  approachesZero: Uint8Array;
  implicit?: Uint8Array;
  compileMs: number;
}

export function compileProgram(given: Model, invariants: readonly Invariant[] = []): Program {
  const began = performance.now();
  const lifted = liftSwitches(
    inlineFunctions(given),
    invariants.map(({ name }) => name),
  );
  // The functions stay, since observers evaluate expressions of the model as it was written.
  const model = lifted.switches.length === 0 ? given : { ...lifted.model, functions: given.functions };
  const system = compileSystem(model);
  const switchboard = new Switchboard(lifted);
  const names = model.states.map(({ name }) => name);
  const approachesZero = Uint8Array.from(model.states, ({ isSpecies, role }) =>
    Number(isSpecies || role === 'algebraic'),
  );
  const named = new Set(model.implicit);
  const implicit = named.size > 0 ? Uint8Array.from(names, (name) => Number(named.has(name))) : undefined;
  return {
    model,
    system,
    switchboard,
    invariants,
    names,
    approachesZero,
    implicit,
    compileMs: performance.now() - began,
  };
}

/** The rates at the start, before any event. */
export function firstRates(
  { system, switchboard }: Program,
  t: number,
  y0: Float64Array,
  parameters: Float64Array,
): Float64Array {
  const mark = system.mark();
  const [y, rates] = [system.vector(), system.vector()];
  y.set(y0);
  switchboard.reset(1, parameters);
  switchboard.update(t, y);
  system.setParameters(switchboard.parameters);
  system.rates(t, y, rates);
  const result = rates.map((rate, row) => rate * system.mass[row]);
  system.release(mark);
  return result;
}
