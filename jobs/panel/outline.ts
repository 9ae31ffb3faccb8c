import { budgetTargets } from '../../engine/analysis/budget';
import type { Model, Scenario } from '../../engine/model/model';
import type { DataFile, Study } from '../../engine/model/study';
import { evaluatorAtStart } from '../../engine/model/values';
import { scenarioIndex, setupOf } from '../../engine/run/settings';
import { unitsByName } from '../../engine/run/trajectory-formats';
import { AUTO, findSolver } from '../../engine/solvers/catalogue';
import type { Place } from '../../grammar/diagnostic';
import type { JobContext } from '../context';
import { type UnitChoice, unitChoices } from '../figures/unit-choices';
import { fingerprintOf } from '../fingerprint';
import { measurementsOfRun } from '../measurements';

interface Named {
  name: string;
  place: Place;
  unit?: string;
  isSpecies: boolean;
}

/** What can be plotted: a state, a `let`, a parameter or the rate of a labelled reaction. */
export interface Output extends Named {
  isState: boolean;
}

/** What can be given another value. */
export interface Input extends Named {
  kind: 'parameter' | 'initial';
  value: number;
}

/** What the controls need of a model. The panel's own thread never parses the model itself. */
export interface Outline {
  /** The same for two texts that give the same model, as when only a comment differs. */
  fingerprint: string;
  /** The name of each that has one. */
  scenarios: (string | undefined)[];
  scenario: number;
  /** What the scenario says. */
  written: Scenario['options'] & { start: number; end?: number };
  outputs: Output[];
  inputs: Input[];
  measures: Omit<Named, 'isSpecies'>[];
  /** Without the texts of the data, which only workers read. */
  study: Omit<Study, 'data'> & { data: Omit<DataFile, 'text'>[] };
  /** What the scenario's `data` lines have measured at times. */
  measured: string[];
  unitChoices: UnitChoice[];
  /** What has a budget. */
  budgets: string[];
  reactionCount: number;
  units?: Model['units'];
}

/** The first scenario stands in for one that has been renamed or removed. */
function scenarioPosition(model: Model, wanted: string | number): number {
  try {
    return scenarioIndex(model, wanted);
  } catch {
    return 0;
  }
}

function measuredNames(model: Model, scenario: number | undefined): string[] {
  if (model.study.data.length === 0) return [];
  return [...new Set(measurementsOfRun(model, { scenario }).series.map(({ name }) => name))];
}

export function outline(params: { scenario: string | number }, { model, mechanism }: JobContext): Outline {
  const position = scenarioPosition(model, params.scenario);
  const scenario = model.scenarios.at(position);
  // Only its values are wanted here. Faults in its span or its options are for the run to tell of.
  const { start, overrides } = setupOf(model, {
    scenario: scenario && position,
    solver: AUTO,
    step: 0,
    end: Number.MAX_VALUE,
  });
  const evaluate = evaluatorAtStart(model, start, overrides);
  const end = scenario && evaluate(scenario.end);
  const units = unitsByName(model);
  const named = ({ name, place, isSpecies }: Named): Named => ({ name, place, isSpecies, unit: units.get(name) });
  const input = (one: Named, kind: Input['kind']): Input => ({
    ...named(one),
    kind,
    value: evaluate({ kind: 'symbol', name: one.name }),
  });
  const rates = model.reactions.flatMap(({ label, labelIsName, place }) =>
    label !== undefined && labelIsName ? [{ name: label, place, isSpecies: false }] : [],
  );
  const solver = scenario?.options.solver;
  return {
    fingerprint: fingerprintOf(JSON.stringify(model)),
    scenarios: model.scenarios.map(({ name }) => name),
    scenario: position,
    written: { ...scenario?.options, solver: solver && findSolver(solver)?.name, start, end },
    outputs: [
      ...model.states.map((one) => ({ ...named(one), isState: true })),
      ...[...model.definitions, ...rates].map((one) => ({ ...named(one), isState: false })),
    ],
    inputs: [
      ...model.parameters.map((one) => input(one, 'parameter')),
      ...model.states
        .filter(({ role }) => role === 'reactions' || role === 'equation')
        .map((one) => input(one, 'initial')),
    ],
    measures: model.measures.map(({ name, place, unit }) => ({ name, place, unit })),
    study: { ...model.study, data: model.study.data.map(({ text: _text, ...file }) => file) },
    measured: measuredNames(model, scenario && position),
    unitChoices: unitChoices(mechanism),
    budgets: budgetTargets(model),
    reactionCount: model.reactions.length,
    units: model.units,
  };
}
