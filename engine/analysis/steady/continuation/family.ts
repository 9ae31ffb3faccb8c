import { scenarioOverrides, startingValues } from '../../../model/values';
import type { Simulator } from '../../../run/simulator';
import type { RunPoint, RunRequest } from '../../../run/types';
import { byCoordinates, type Coordinates } from '../roots/coordinates';
import { SteadyEquations } from '../roots/equations';
import type { Network } from '../roots/network';
import type { Curve } from '../roots/path';
import type { Axis } from './range';

/** In the coordinate of the axis. The error of this difference slows the corrector, but moves no point. */
const DIFFERENCE = 1e-6;

/** The start of the run for each value of one name. What depends on it follows, as in a sweep. */
export function startsAlong(simulator: Simulator, request: RunRequest, name: string): (value: number) => RunPoint {
  const { model } = simulator;
  const { scenario, start } = simulator.settings(request);
  const line = scenario === undefined ? undefined : model.scenarios[scenario];
  const others = (request.set ?? []).map((each): [string, number] => [each.name, each.value]);
  return (value) => ({
    t: start,
    ...startingValues(model, start, scenarioOverrides(model, line, new Map(others).set(name, value))),
  });
}

/** The equations of the steady states, for each value of what is varied. */
export class Family {
  private readonly lawCount: number;
  private readonly recent = new Map<number, SteadyEquations>();

  constructor(
    readonly network: Network,
    readonly axis: Axis,
    private readonly startAt: (value: number) => RunPoint,
  ) {
    this.lawCount = new SteadyEquations(network, startAt(axis.samples(1)[0])).laws.length;
  }

  /** Nothing where a step is turned off, so that there are more totals than elsewhere. */
  equationsAt(value: number): SteadyEquations | undefined {
    const { recent } = this;
    if (!recent.has(value)) {
      if (recent.size > 8) recent.clear();
      const start = this.startAt(value);
      this.network.work += 20_000 + 1000 * (start.parameters.length + start.y.length);
      recent.set(value, new SteadyEquations(this.network, start));
    }
    const equations = recent.get(value)!;
    return equations.laws.length === this.lawCount ? equations : undefined;
  }

  /** Its coordinates are those given, and then that of the axis. */
  curveIn(coordinates: Coordinates): Curve {
    const { axis } = this;
    return (at) => {
      const coordinate = at.at(-1)!;
      const difference = coordinate > axis.bounds[1] / 2 ? -DIFFERENCE : DIFFERENCE;
      const [equations, neighbour] = [0, difference].map((shift) => this.equationsAt(axis.valueAt(coordinate + shift)));
      const y = coordinates.statesAt(at);
      const here = neighbour && equations?.linearise(y, coordinates.free, { neighbour });
      if (!here) return undefined;
      const jacobian = byCoordinates(here.jacobian, coordinates.slopes(y));
      jacobian.forEach((row, i) => row.push(here.shifts[i] / difference));
      return { residuals: here.residuals, jacobian };
    };
  }
}
