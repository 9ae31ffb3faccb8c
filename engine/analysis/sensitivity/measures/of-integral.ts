// An integral changes by the integral of `δg`, and wherever `g` jumps at a time τ that moves, by `(g⁻ - g⁺) δτ`.
// The start and the end are such jumps, from and to 0.
import { Integral } from '../../../run/measures/integral';
import type { Piece } from '../../../run/measures/pieces';
import { ROUNDINGS } from '../../../run/measures/signal';
import type { Direction } from '../factors';
import type { Quadrature } from '../linear-stepper';
import type { DirectionalDerivatives, Perturbation } from '../directional-derivatives';
import { type Changes, plusTimes } from './changes';
import type { FeatureDerivatives, Station } from './types';
import type { Subject } from './subject';

/** Two sides did not jump if they agree to a share of themselves or, as at a kink at 0, of the largest value. */
const SAME = { ofValue: 1e-9, ofSize: 1e-12 };
/** Where rounding blurs a kink, no threshold accounts for the two sides. They then differ by less than this share. */
const JITTER = 1e-6;
/** A factor that moves the integral by less than this share is not followed more closely. */
const NEGLIGIBLE = 1e-3;

export class OfIntegral implements FeatureDerivatives, Quadrature {
  /** False where the integrand has no value. */
  isActive = false;

  private readonly integral: Integral;
  private due: Station[] = [];
  private total: Changes;
  /** The integral of the size of `δg`. */
  private readonly sizes: Changes;
  /** Of the step that is being tried: its share of the integral, and the error of that. */
  private readonly step: Record<'sum' | 'error', Changes>;
  private stage!: { here: DirectionalDerivatives; weight: number; errorWeight: number };
  private readonly columns: Map<Direction, number>;
  /** The integrand at the end of the last piece. */
  private last = 0;
  /** Its rounding in the run's last step. */
  private noise = 0;
  private lastShifts!: Changes;
  /** Jumps at which a threshold is crossed too. Whether the two move as one may depend on earlier features. */
  private readonly coincidences: { shifts: Changes; ofThreshold: Changes; elapsed: number }[] = [];

  constructor(private readonly subject: Subject) {
    const { signal, variations } = subject;
    const changes = (): Changes => new Float64Array(variations.count);
    [this.total, this.sizes] = [changes(), changes()];
    this.step = { sum: changes(), error: changes() };
    this.columns = new Map(variations.directions.map((direction, column) => [direction, column]));
    this.integral = new Integral(signal, {
      piece: (piece) => this.enter(piece),
      panel: (from, to) =>
        this.due.push(
          { t: from, visit: () => (this.isActive = true) },
          { t: to, visit: () => (this.isActive = false) },
        ),
    });
  }

  arrived(shifts: Changes, slopes: () => Float64Array): void {
    const { signal } = this.subject;
    const { run, start } = signal.course;
    const { crossed } = signal;
    this.lastShifts = shifts;
    const jump = this.jumpTo(signal.valueAt(run.t));
    if (jump === 0) return;
    this.total = plusTimes(this.total, jump, shifts);
    if (crossed)
      this.coincidences.push({
        shifts,
        ofThreshold: this.subject.shiftsAt(run.t, slopes(), crossed),
        elapsed: run.t - start,
      });
  }

  stations(): Station[] {
    const { signal } = this.subject;
    this.noise = ROUNDINGS * signal.noiseAt(signal.course.run.t);
    this.due = [];
    this.integral.stepped();
    return this.due;
  }

  changes(endShifts: Changes, chained: (changes: Changes) => Changes): Changes {
    const { variations } = this.subject;
    const refused = variations.byColumn(() => 0);
    for (const { shifts, ofThreshold, elapsed } of this.coincidences) {
      const agreed = variations.agreed(chained(shifts), chained(ofThreshold), elapsed);
      for (const [column, shift] of agreed.entries()) if (Number.isNaN(shift)) refused[column] = NaN;
    }
    return plusTimes(plusTimes(this.total, 1, refused), this.last, endShifts);
  }

  begin(): void {
    for (const changes of Object.values(this.step)) changes.fill(0);
  }

  atStage(weight: number, errorWeight: number): void {
    const { variations, value } = this.subject;
    this.stage = { here: variations.here(value), weight, errorWeight };
    variations.featureNames.forEach((name, index) =>
      this.gather(this.columns.size + index, this.stage.here.byConstant(name)[0]),
    );
  }

  add(direction: Direction, atStage: Perturbation): void {
    this.gather(this.columns.get(direction)!, this.stage.here.along({ ...direction, ...atStage })[0]);
  }

  error(rtol: number, step: number): number {
    const { finding, variations } = this.subject;
    const { sum, error } = this.step;
    return variations.sizes.reduce((most, factor, column) => {
      const negligible = (rtol * NEGLIGIBLE * finding.size + this.noise * step) / factor;
      return Math.max(
        most,
        Math.abs(error[column]) / (rtol * (Math.abs(sum[column]) + this.sizes[column]) + negligible) || 0,
      );
    }, 0);
  }

  accept(): void {
    this.step.sum.forEach((value, column) => {
      this.total[column] += value;
      this.sizes[column] += Math.abs(value);
    });
  }

  private gather(column: number, change: number): void {
    const { sum, error } = this.step;
    sum[column] += this.stage.weight * change;
    error[column] += this.stage.errorWeight * change;
  }

  private enter({ from, to, opening, isLimit }: Piece): void {
    const { signal } = this.subject;
    const jump = this.jumpTo(signal.valueAt(from));
    this.last = signal.valueAt(to) || 0;
    if (isLimit) this.total = plusTimes(this.total, jump, this.lastShifts);
    if (jump === 0 || isLimit || !opening) return;
    if (opening.length === 0 && Math.abs(jump) <= JITTER * signal.size) return;
    const visit = (slopes: () => Float64Array): void => {
      this.total = plusTimes(this.total, jump, this.subject.shiftsAt(from, slopes(), opening));
    };
    this.due.push({ t: from, visit });
  }

  /** `g⁻ - g⁺`. What has no value counts as 0. */
  private jumpTo(value: number): number {
    const jump = this.last - (value || 0);
    this.last = value || 0;
    const slack = SAME.ofValue * Math.abs(value || 0) + SAME.ofSize * this.subject.signal.size;
    return Math.abs(jump) <= slack ? 0 : jump;
  }
}
