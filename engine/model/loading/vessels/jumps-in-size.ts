// Where a compartment's size jumps, its concentrations jump the other way, so that the amounts stay.
import { oncePer } from '../../../../grammar/collections';
import { placeOf } from '../../../../grammar/place';
import { assignedNames } from '../../../events/event';
import { call, ONE, product, quotient, symbol } from '../../../symbolic/build';
import { isComparison, isCondition } from '../../../symbolic/builtins';
import { type Builtin, type Expr, TIME } from '../../../symbolic/expr';
import { dependencyOrder, orderOfUse } from '../../../symbolic/order';
import { symbolsReached } from '../../../symbolic/reach';
import { exprText } from '../../../symbolic/text';
import { forEachNode, rewriter, substituter, symbolsIn } from '../../../symbolic/walk';
import { namedValues } from '../../equations';
import { inliner } from '../../inline';
import type { Assignment, Model, ModelEvent } from '../../model';
import type { Problems } from '../problems';
import type { Compartment } from './compartments';
import { VOLUME } from './sizes';

const JUMPING = new Set<string>(['floor', 'ceil', 'mod', 'sign', '==', '!=']);
const MIRRORED: Partial<Record<Builtin, Builtin>> = { '<': '>', '<=': '>=', '>': '<', '>=': '<=' };

/** `t < 5` or `5 <= t`. */
interface Step {
  time: Expr;
  /** Whether the comparison is true after that time, and whether it has that value at the time itself. */
  holdsAfter: boolean;
  includesTime: boolean;
}

function stepOf(node: Expr, isConstant: (e: Expr) => boolean): Step | undefined {
  if (node.kind !== 'call' || !MIRRORED[node.name]) return undefined;
  const side = node.args.findIndex((arg) => arg.kind === 'symbol' && arg.name === TIME);
  if (side < 0 || !isConstant(node.args[1 - side])) return undefined;
  const relation = side === 0 ? node.name : MIRRORED[node.name];
  const holdsAfter = relation === '>' || relation === '>=';
  return { time: node.args[1 - side], holdsAfter, includesTime: relation === '>=' || relation === '<' };
}

function rescaling({ species }: Compartment, ratio: Expr): Assignment[] {
  return species
    .filter(({ role }) => role === 'reactions' || role === 'equation')
    .map(({ name }) => ({ name, value: product([symbol(name), ratio]) }));
}

/** Once for all compartments, of which a family may make thousands. */
const formulasOf = oncePer((model: Model) => ({
  all: new Map([...namedValues(model), ...model.parameters.map(({ name, value }) => [name, value] as const)]),
  parameters: new Set(model.parameters.map(({ name }) => name)),
  varying: new Set([TIME, ...model.states.map(({ name }) => name)]),
}));

/** One compartment's size, and what makes it jump. */
class ChangingSize {
  /** Every name behind it. */
  readonly uses: string[];
  /** The formulas behind it, each after those that it uses. */
  private readonly formulas = new Map<string, Expr>();
  private readonly parameters: ReadonlySet<string>;
  private readonly symbol: Expr;

  constructor(
    private readonly model: Model,
    private readonly compartment: Compartment,
    private readonly problems: Problems,
  ) {
    const { all, parameters } = formulasOf(model);
    const inline = inliner(model);
    const formulaOf = (name: string): Expr | undefined => all.get(name) && inline(all.get(name)!);
    for (const name of orderOfUse([compartment.name.text], formulaOf)) this.formulas.set(name, formulaOf(name)!);
    this.parameters = parameters;
    this.symbol = symbol(compartment.name.text);
    this.uses = [...symbolsReached(this.formulas, [this.symbol])];
    const followsReactor =
      this.uses.includes(VOLUME) && !this.formulas.has(VOLUME) && model.sizes.some(({ members }) => !members);
    if (followsReactor) {
      const message = `The size of ${compartment.name.text} follows the reactor's volume, so its species would be diluted twice. Give it a size of its own, or leave it out.`;
      problems.error(compartment.entry, compartment.name, 'bad-vessel', message);
    }
  }

  /** The event, with the assignments that keep the amounts. A species that it sets itself is left as it says. */
  keepingAmounts(event: ModelEvent): ModelEvent {
    const after = new Map(event.assignments.map(({ name, value }) => [name, value]));
    const following: Assignment[] = [];
    for (const [name, formula] of this.formulas) {
      if (after.has(name) || ![...symbolsIn(formula)].some((used) => after.has(used))) continue;
      after.set(name, substituter(after)(formula));
      // Set outright, since a parameter that was given a value of its own would not follow.
      if (this.parameters.has(name)) following.push({ name, value: after.get(name)! });
    }
    const size = after.get(this.compartment.name.text);
    if (!size) return event;
    if (event.trigger.kind === 'when' && event.trigger.delay) {
      const message = `A delayed event cannot change the size of ${this.compartment.name.text}, since it does not know the concentrations at its own time. Let it set a flag, and change the size "when" that is set.`;
      this.problems.errorAt(event.place, 'bad-vessel', message);
      return event;
    }
    const rescaled = rescaling(this.compartment, quotient(this.symbol, size)).filter(({ name }) => !after.has(name));
    return { ...event, assignments: [...event.assignments, ...following, ...rescaled] };
  }

  /** An event for each time at which its formula steps. */
  steps(): ModelEvent[] {
    const values = new Map<string, Expr>();
    const { varying } = formulasOf(this.model);
    const assigned = assignedNames(this.model.events);
    const uses = (e: Expr, names: ReadonlySet<string>): boolean => [...symbolsIn(e)].some((name) => names.has(name));
    const writeOut = substituter(values);
    for (const [name, formula] of this.formulas) {
      if (uses(formula, assigned)) assigned.add(name);
      if (!this.parameters.has(name)) values.set(name, writeOut(formula));
    }
    const size = writeOut(this.symbol);
    const isConstant = (e: Expr): boolean => !uses(e, varying) && !uses(e, assigned);

    const steps = new Map<string, Step>();
    let other: Expr | undefined;
    forEachNode([size], (node) => {
      const step = stepOf(node, isConstant);
      if (step) steps.set(exprText(step.time), step);
      else if (node.kind === 'call' && uses(node, varying)) {
        const tested = node.name === 'if' ? [node.args[0]] : isCondition(node.name) ? node.args : [];
        const testsValue = tested.some((arg) => uses(arg, varying) && !(arg.kind === 'call' && isCondition(arg.name)));
        if (JUMPING.has(node.name) || isComparison(node.name) || testsValue) other ??= node;
      }
    });
    const { entry, name } = this.compartment;
    if (other) {
      const message = `The size of ${name.text} may jump at ${exprText(other)}, and the amounts in it would jump too. Use min and max for a bend, and an event for a jump.`;
      this.problems.error(entry, name, 'bad-vessel', message);
      return [];
    }
    return [...steps.values()].map(({ time, includesTime }, index, all): ModelEvent => {
      const limit = (fromAbove: boolean): Expr =>
        rewriter((node) => {
          const step = stepOf(node, isConstant);
          if (!step) return node;
          const isPast = call(fromAbove ? '>=' : '>', [time, step.time]);
          return step.holdsAfter ? isPast : call('not', [isPast]);
        })(size);
      // Of two times that coincide, the first makes the whole jump.
      const ratio = all
        .slice(0, index)
        .reduce(
          (rest, earlier) => call('if', [call('==', [time, earlier.time]), ONE, rest]),
          quotient(limit(false), limit(true)),
        );
      const condition = call(includesTime ? '>=' : '>', [symbol(TIME), time]);
      const assignments = rescaling(this.compartment, ratio);
      return { trigger: { kind: 'when', condition, alsoAtStart: false }, assignments, place: placeOf(entry, name) };
    });
  }
}

export function eventsKeepingAmounts(
  model: Model,
  compartments: readonly Compartment[],
  problems: Problems,
): ModelEvent[] {
  const filled = compartments.filter(({ species }) => species.length > 0);
  const sizes = new Map(filled.map((one) => [one.name.text, new ChangingSize(model, one, problems)]));
  const homes = new Map(filled.flatMap(({ name, members }) => members.map((member) => [member, name.text])));
  // A size may follow a concentration in another compartment, whose jumps then come first.
  const { order } = dependencyOrder(sizes.keys(), (name) =>
    sizes.get(name)!.uses.flatMap((used) => homes.get(used) ?? []),
  );
  return order
    .map((name) => sizes.get(name)!)
    .reduce((events, size) => [...size.steps(), ...events.map((event) => size.keepingAmounts(event))], model.events);
}
