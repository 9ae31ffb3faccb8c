import { shortNumber } from '../../text/wording';
import { type Piece, Pieces } from './pieces';
import { ROUNDINGS, type Signal } from './signal';
import type { Finding, Tracker } from './types';

// Lobatto's rule of four points and its Kronrod extension (Gander and Gautschi 2000), on -1 .. 1. Both use the ends,
// where a piece has whatever is sharp about it.
const NODES = [-1, -Math.sqrt(2 / 3), -Math.sqrt(1 / 5), 0, Math.sqrt(1 / 5), Math.sqrt(2 / 3), 1];
const KRONROD = [77, 432, 625, 672, 625, 432, 77].map((weight) => weight / 1470);
const LOBATTO = [1, 0, 5, 0, 5, 0, 1].map((weight) => weight / 6);
/** Of one piece: enough to close in on an end where the integrand is infinite. */
const MOST_HALVINGS = 300;
/** A panel may also have an error of this share of what the whole is allowed. */
const OF_WHOLE = 1e-3;
/** An integral is given if the panels that met no tolerance leave no more than this share of it open. */
const MOST_OPEN = 1e-4;

/** Is told how the run was cut up, in order of time. */
export interface IntegralListener {
  piece(piece: Piece): void;
  /** The integrand is as good as a polynomial here. */
  panel(from: number, to: number): void;
}

export class Integral implements Tracker {
  private readonly pieces: Pieces;
  private total = 0;
  /** The integrals of its size and of its rounding, and the error of the panels that met no tolerance. */
  private size = 0;
  private noise = 0;
  private open = 0;
  /** The time in which it had no value: in all, from when, and since it last had one. */
  private readonly gaps = { length: 0, from: Infinity, last: 0 };
  private halvings = 0;

  constructor(
    private readonly signal: Signal,
    private readonly listener?: IntegralListener,
  ) {
    this.pieces = new Pieces(signal);
  }

  arrived(): void {}

  stepped(): void {
    this.pieces.ofStep((piece) => {
      this.listener?.piece(piece);
      this.halvings = 0;
      if (piece.isLimit) this.gaps.length -= piece.from - this.signal.course.lastInstant;
      if (piece.to > piece.from) this.add(piece.from, piece.to);
    });
  }

  finding(): Finding {
    const { gaps, size, noise } = this;
    const remark =
      this.pieces.remark ??
      (!this.signal.course.isBrief(gaps.length)
        ? `has no value, since its expression has none from t = ${shortNumber(gaps.from, 6)}`
        : this.open > MOST_OPEN * size
          ? 'has no value: it does not converge'
          : undefined);
    return { value: remark ? NaN : this.total, size, noise, remark };
  }

  /** `ofPiece` is the first estimate of the size of the piece that the panel is part of. */
  private add(from: number, to: number, ofPiece?: number): void {
    const { signal, gaps } = this;
    const half = (to - from) / 2;
    let [kronrod, lobatto, size, missing] = [0, 0, 0, 0];
    for (const [index, node] of NODES.entries()) {
      const value = signal.valueAt(node === 1 ? to : from + half * (1 + node));
      if (!Number.isFinite(value)) {
        missing++;
        continue;
      }
      kronrod += half * KRONROD[index] * value;
      lobatto += half * LOBATTO[index] * value;
      size += half * KRONROD[index] * Math.abs(value);
    }
    if (missing === NODES.length || (missing > 2 && !(this.halvings < MOST_HALVINGS))) {
      gaps.from = Math.min(gaps.from, from);
      gaps.length += to - from;
      gaps.last += to - from;
      return;
    }
    const error = missing > 0 ? size : Math.abs(kronrod - lobatto);
    const allowed = signal.course.rtol * ((missing > 0 ? 0 : size) + OF_WHOLE * (this.size + (ofPiece ?? size)));
    const noise = error > allowed ? 2 * half * signal.noiseAt(from + half) : Number.EPSILON * size;
    if (error > allowed + ROUNDINGS * noise) {
      const middle = this.halvings++ < MOST_HALVINGS ? signal.course.middleOf(from, to) : undefined;
      if (middle !== undefined) {
        this.add(from, middle, ofPiece ?? size);
        return this.add(middle, to, ofPiece ?? size);
      }
      this.open += error;
    }
    // A brief 0/0 is bridged by the value that follows it.
    this.total += kronrod * (1 + gaps.last / (to - from));
    gaps.last = 0;
    this.size += size;
    this.noise += noise;
    this.listener?.panel(from, to);
  }
}
