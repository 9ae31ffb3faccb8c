import { once } from '../../../grammar/collections';
import { roundingAt } from '../../events/instant';
import type { DeferredFiring, Firing } from '../../events/queue';
import { SPENT } from '../../run/growth-watch';
import type { RunObserver, RunPoint, RunView } from '../../run/types';
import { symbol } from '../../symbolic/build';
import type { Linearisation } from './linearisation';
import { pointOf, ratesOf } from '../runs';
import { Forcing } from './forcing';
import { type LeftLimit, JumpConditions } from './jump-conditions';
import { justBeforeEnd, LinearStepper, type LinearTolerances } from './linear-stepper';
import { DirectionalDerivatives } from './directional-derivatives';
import type { ParameterDerivatives } from './parameter-derivatives';
import { unitOf } from './factors';
import type { MeasureDerivatives, Station } from './measures';
import type { Output } from './types';

export interface ForwardPlan {
  linearisation: Linearisation;
  settings: ParameterDerivatives;
  tolerances: LinearTolerances;
  times: Float64Array;
  /** Filled in row by row. */
  outputs: Output[];
  measures?: MeasureDerivatives;
  shouldStop: () => boolean;
}

/** Follows a run with the derivatives of its states, and writes those of the outputs at the times asked for. */
export class ForwardSensitivity implements RunObserver {
  /** How many rows are written. */
  rows = 0;

  private readonly forcing: Forcing;
  private readonly stepper: LinearStepper;
  private readonly jumps: JumpConditions;
  private readonly outputs: DirectionalDerivatives;
  /** Where the run stood last. A row at that time waits until nothing more can happen there. */
  private point?: RunPoint & { y: Float64Array };
  private leftLimit?: LeftLimit;
  /** The run's own array, which follows it. */
  private atol!: Float64Array;
  /** The outputs where the linearisation stands, as the rows of a run would have them. */
  private fromBalance!: () => Float64Array;

  constructor(private readonly plan: ForwardPlan) {
    const { linearisation, settings, tolerances, outputs, shouldStop } = plan;
    this.forcing = new Forcing(linearisation);
    this.stepper = new LinearStepper(linearisation, this.forcing, settings.directions, tolerances, shouldStop);
    this.jumps = new JumpConditions(linearisation, this.forcing, settings);
    const expressions = outputs.map(({ name }) => symbol(name));
    this.outputs = new DirectionalDerivatives(linearisation, expressions);
  }

  started(run: RunView): void {
    const { linearisation, outputs } = this.plan;
    const reader = once(() => run.reader(outputs.map(({ name }) => symbol(name))));
    const state = run.system.vector();
    this.fromBalance = () => {
      state.set(linearisation.y);
      return reader()(linearisation.t, state);
    };
    this.atol = run.atol.subarray(0, linearisation.y.length);
    this.jumped(run);
  }

  stepped(run: RunView): void {
    const { times, linearisation, measures } = this.plan;
    this.finished();
    const stations: Station[] = measures?.stations() ?? [];
    for (let row = this.rows; row < times.length && times[row] < run.t - roundingAt(run.t); row++)
      stations.push({ t: times[row], visit: () => this.writeRow() });
    let reached = run.from;
    for (const station of stations.sort((a, b) => a.t - b.t)) {
      this.stepper.advance(run, reached, (reached = station.t), measures?.quadratures);
      linearisation.moveWithin(run, reached);
      this.stepper.withResidues(() => station.visit(() => this.slopesAt(run, station.t)));
    }
    this.stepper.advance(run, reached, run.t);
    this.point = pointOf(run);
    if (this.jumps.hasThresholds)
      this.leftLimit = { ...this.point, step: run.t - run.from, slopes: this.slopesAt(run, run.t) };
  }

  deferring(run: RunView, firing: DeferredFiring): void {
    this.openInstant(run);
    this.jumps.defer(run, firing);
  }

  firing(run: RunView, group: readonly Firing[]): void {
    this.openInstant(run, group);
    this.jumps.fire(run, group, !this.point);
  }

  jumped(run: RunView): void {
    this.openInstant(run);
    this.jumps.close(run);
    this.stepper.jumped();
    this.point = pointOf(run);
    this.plan.measures?.arrived(
      run,
      (direction) => this.jumps.shiftOf(direction),
      () => this.alongConstraints(ratesOf(run)),
    );
    // Another jump may follow before any step does.
    if (this.jumps.hasThresholds)
      this.leftLimit = { ...this.point, step: 0, slopes: this.alongConstraints(ratesOf(run)) };
  }

  finished(): void {
    const { times, linearisation } = this.plan;
    const { t, y, parameters } = this.point!;
    while (this.rows < times.length && times[this.rows] <= t + roundingAt(t)) {
      linearisation.moveTo(t, y, parameters);
      this.stepper.withResidues(() => this.writeRow());
    }
  }

  /** Once `stop when` has ended the run: a row there in place of the later ones. */
  writeLastRow(): void {
    const { times } = this.plan;
    const { t } = this.point!;
    if (this.rows === times.length || times[this.rows - 1] >= t - roundingAt(t)) return;
    times.fill(Infinity, this.rows)[this.rows] = t;
    this.finished();
  }

  private openInstant({ t }: RunView, group?: readonly Firing[]): void {
    // A switch that depends on time alone may lie past the end of the last step by a rounding.
    if (!this.jumps.isOpen) this.jumps.open(this.leftLimit && { ...this.leftLimit, t }, group);
  }

  /** The rates for the slow modes, and the interpolant's slope for the fast ones, whose rates magnify its error. */
  private slopesAt(run: RunView, t: number): Float64Array {
    const { linearisation } = this.plan;
    const { system, solver, work } = linearisation;
    const shift = 4 / (run.t - run.from);
    const slopes = linearisation.slopeAt(run, t);
    linearisation.moveWithin(run, Math.min(t, justBeforeEnd(run)));
    system.rates(linearisation.t, linearisation.y, work);
    if (shift * Math.abs(run.t) < 1e9 && linearisation.factor(shift)) {
      slopes.forEach((slope, i) => (work[i] = shift * system.mass[i] * (work[i] - slope)));
      solver.solve(work);
      slopes.forEach((slope, i) => (slopes[i] = slope + work[i]));
    } else slopes.set(work);
    this.alongConstraints(slopes);
    // What is looked at next may switch exactly here.
    linearisation.moveWithin(run, t);
    return slopes;
  }

  private alongConstraints(slopes: Float64Array): Float64Array {
    this.forcing.keepToConstraints([{ states: slopes }], () => 1);
    return slopes;
  }

  private writeRow(): void {
    const { outputs, settings } = this.plan;
    const row = this.rows++;
    this.outputs.update();
    const leeway = this.outputs.along({ states: this.atol });
    const read = settings.directions.some(({ residue }) => residue) ? this.fromBalance() : this.outputs.values;
    outputs.forEach(({ values, isSpent }, output) => {
      values[row] = read[output];
      isSpent[row] = Number(Math.abs(values[row]) < SPENT * Math.abs(leeway[output]));
    });
    settings.directions.forEach((direction, index) => {
      const unit = direction.refusal ? NaN : unitOf(direction);
      const along = this.outputs.along(direction);
      outputs.forEach(({ derivatives }, output) => (derivatives[index][row] = along[output] / unit));
    });
  }
}
