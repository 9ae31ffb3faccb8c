// Before the start, Rxn holds every value at its initial one. In SBML the clock runs there too, below zero, and rules
// and initial assignments follow it.
import { namedValues } from '../../../engine/model/equations';
import type { Assignment, Model } from '../../../engine/model/model';
import type { Setup } from '../../../engine/run/settings';
import { call, symbol } from '../../../engine/symbolic/build';
import { isDelay } from '../../../engine/symbolic/builtins';
import { type Expr, TIME } from '../../../engine/symbolic/expr';
import { hiddenName } from '../../../engine/symbolic/naming';
import { symbolsReached } from '../../../engine/symbolic/reach';
import { generatedName } from '../../writing/identifiers';

/** SBML's own clock, which starts at 0. */
export const ELAPSED = hiddenName('elapsed');

export class History {
  /** The constants that the guards so far use. */
  readonly initialValues: Assignment[] = [];
  private formulas: Map<string, Expr> | undefined;

  constructor(
    private readonly model: Model,
    private readonly setup: Setup,
  ) {}

  /** A change for `rewriter`: a delay of what follows the clock is kept from reading before the start. */
  guarded(node: Expr): Expr {
    if (!isDelay(node) || !this.followsClock(node.args[0])) return node;
    const [value, lag] = node.args;
    const name = generatedName('before_start');
    this.initialValues.push({ name, value });
    return call('if', [call('<', [symbol(ELAPSED), lag]), symbol(name), node]);
  }

  private followsClock(e: Expr): boolean {
    const { model, setup } = this;
    if (!this.formulas) {
      this.formulas = namedValues(model);
      for (const { name, initial } of model.states) if (!setup.overrides.has(name)) this.formulas.set(name, initial);
    }
    return symbolsReached(this.formulas, [e]).has(TIME);
  }
}
