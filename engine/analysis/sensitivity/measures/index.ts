import { once } from '../../../../grammar/collections';
import type { Model } from '../../../model/model';
import { Course } from '../../../run/measures/course';
import { landmarksOf } from '../../../run/measures/landmarks';
import { Signal } from '../../../run/measures/signal';
import { Slope } from '../../../run/measures/slope';
import type { Findings } from '../../../run/measures/types';
import { featuresIn, isTime, valuesOf } from '../../../run/measures/values';
import type { RunSettings } from '../../../run/settings';
import type { RunView } from '../../../run/types';
import type { Expr } from '../../../symbolic/expr';
import type { Direction } from '../factors';
import type { Quadrature } from '../linear-stepper';
import type { Linearisation } from '../linearisation';
import type { ParameterDerivatives } from '../parameter-derivatives';
import { AtMoment } from './at-moment';
import { type Changes, plusTimes, Variations } from './changes';
import { OfIntegral } from './of-integral';
import { Turn } from './turn';
import type { FeatureDerivatives, Station } from './types';
import { Subject } from './subject';

export type { Station };

export interface MeasurePlan {
  model: Model;
  settings: RunSettings;
  names: readonly string[];
  /** From a solve of the very run that is followed. */
  findings: Findings;
  linearisation: Linearisation;
  parameters: ParameterDerivatives;
}

/** The derivatives of measures, from those of the states along a run. */
export class MeasureDerivatives {
  readonly quadratures: Quadrature[] = [];

  private course?: Course;
  private readonly followed: { feature: number; used: number[]; subject: Subject; own: FeatureDerivatives }[] = [];
  /** Of each measure: its changes while its features stand still, and those by each of them. */
  private direct: { used: number[]; changes: Changes }[] = [];
  private lastShiftOf!: (direction: Direction) => number;

  constructor(private readonly plan: MeasurePlan) {}

  /** At the start and after each jump, with the linearisation standing there. */
  arrived(run: RunView, shiftOf: (direction: Direction) => number, slopes: () => Float64Array): void {
    if (this.course) this.course.jumped();
    else this.start(run);
    this.lastShiftOf = shiftOf;
    const { linearisation } = this.plan;
    const shared = once(slopes);
    for (const { subject, own } of this.followed) {
      subject.signal.arrived();
      linearisation.t = subject.signal.clockAt(run.t);
      own.arrived(subject.variations.byColumn(shiftOf), shared);
    }
    linearisation.t = run.t;
  }

  /** For the step that the run has just made. */
  stations(): Station[] {
    this.course!.stepped();
    return this.followed.flatMap(({ subject, own }) => {
      subject.signal.stepped();
      return own.stations();
    });
  }

  /** Once the run has reached its end: for each measure, the derivative in each direction. */
  derivatives(): Float64Array[] {
    const { findings, parameters } = this.plan;
    const count = parameters.directions.length;
    const totals = new Map<number, Changes>();
    const unknown = new Float64Array(count).fill(NaN);
    const chained = (changes: Changes, used: readonly number[]): Changes =>
      used.reduce(
        (total, feature, index) => plusTimes(total, changes[count + index], totals.get(feature) ?? unknown),
        changes.subarray(0, count),
      );
    for (const { feature, used, subject, own } of this.followed) {
      const endShifts = subject.variations.byColumn((direction, index) =>
        findings.hasStopped ? this.lastShiftOf(direction) : parameters.endShifts[index],
      );
      const chain = (changes: Changes): Changes => chained(changes, used);
      totals.set(feature, chain(own.changes(endShifts, chain)));
    }
    return this.direct.map(({ used, changes }) => chained(changes, used));
  }

  private start(run: RunView): void {
    const { model, settings, names, findings, linearisation } = this.plan;
    const course = (this.course = new Course(model, run, settings));
    const known = valuesOf(model, findings.features);
    const { features, measures } = linearisation.graph.model;
    findings.features.forEach((finding, feature) => {
      if (!finding || Number.isNaN(finding.value)) return;
      const { of, at } = features[feature];
      const landmarks = landmarksOf(model, feature);
      const { used, variations } = this.variationsOf(of, at);
      const subject = new Subject(finding, new Signal(course, landmarks, known), variations);
      this.followed.push({ feature, used, subject, own: this.derivativesOf(feature, subject, known) });
    });
    const formulas = new Map(measures.map(({ name, value }) => [name, value]));
    this.direct = names.map((name) => {
      const { used, variations } = this.variationsOf(formulas.get(name));
      return { used, changes: variations.changesOf(formulas.get(name)!) };
    });
  }

  private variationsOf(...expressions: (Expr | undefined)[]): { used: number[]; variations: Variations } {
    const { model, findings, linearisation, parameters } = this.plan;
    const used = featuresIn(model, ...expressions);
    const values = new Map(used.map((index) => [model.features[index].name, findings.features[index]!.value]));
    return { used, variations: new Variations(linearisation, parameters.directions, values) };
  }

  private derivativesOf(index: number, subject: Subject, known: ReadonlyMap<string, number>): FeatureDerivatives {
    const feature = this.plan.linearisation.graph.model.features[index];
    const { moment } = subject.finding;
    if (!moment) {
      const integral = new OfIntegral(subject);
      this.quadratures.push(integral);
      return integral;
    }
    const mayTurn = isTime(feature) && moment.turn && !moment.crossed && !moment.isLimit;
    const slope = mayTurn && moment.turn!.hasSlope ? new Slope(subject.signal, known) : undefined;
    return new AtMoment(feature, subject, moment, mayTurn ? new Turn(subject, moment, slope) : undefined);
  }
}
