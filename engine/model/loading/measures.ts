import { placeOf } from '../../../grammar/place';
import { printExpression } from '../../../grammar/print';
import type { Entry, Expression } from '../../../grammar/syntax';
import { forEachPart } from '../../../grammar/walk';
import { isDelay } from '../../symbolic/builtins';
import type { Expr } from '../../symbolic/expr';
import { dependencyOrder } from '../../symbolic/order';
import { someNode, symbolsIn } from '../../symbolic/walk';
import { MEASURE_FUNCTIONS } from '../functions';
import { callExpander } from '../inline';
import type { Measure, Model, RunFeature } from '../model';
import type { Loading } from './context';
import { type ExpressionReader, UNDEFINED } from './expressions';
import { replaceFix } from './problems';
import { described, type Quantities } from './quantities';
import type { UserFunctions } from './user-functions';

const EXTREMES = new Map([
  ['max', 'peak'],
  ['min', 'trough'],
]);
const ADVICE = ' A measure is one number of the whole run: take final(…), peak(…) or value_at(…, time) of it.';

/** The measures, each after those that it uses. One in each circle is reported, and has no value. */
function inOrderOfUse({ names: { measures }, problems }: Loading): { order: string[]; circular: Set<string> } {
  const { order, cycles } = dependencyOrder(measures.keys(), (name) => {
    const value = measures.get(name)?.value;
    const used: string[] = [];
    if (value) forEachPart(value, (part) => part.kind === 'name' && used.push(part.name));
    return value && used;
  });
  for (const cycle of cycles) {
    const { entry, name } = measures.get(cycle[0])!;
    const path = cycle.length > 1 ? `: ${[...cycle, cycle[0]].join(' → ')}` : '';
    problems.error(entry, name, 'circular-definition', `${name.text} is defined in terms of itself${path}.`);
  }
  return { order, circular: new Set(cycles.map(([name]) => name)) };
}

/** `order` has their names, each after those that it uses. */
export function readMeasures(
  loading: Loading,
  reader: ExpressionReader,
  quantities: Quantities,
  functions: UserFunctions,
): Pick<Model, 'features' | 'measures'> & { order: string[] } {
  const { names, scope } = loading;
  const features = new Map<string, RunFeature>();
  const values = new Map<string, Expr>();
  const expand = callExpander(functions.list);
  const lagsByFeature = (e: Expr): boolean =>
    isDelay(e) && [...symbolsIn(e.args[1])].some((name) => features.has(name));

  function readConstant(entry: Entry, e: Expression, what: string): Expr {
    return quantities.asConstant(entry, e, loading.read(entry, e), what, ADVICE, features);
  }
  function readFeature(entry: Entry, e: Expression & { kind: 'call' }): Expr | undefined {
    const { callee, args } = e;
    if (names.callables.has(callee.text)) return undefined;
    const meant = args.length === 1 && EXTREMES.get(callee.text);
    if (meant) {
      const message = `${callee.text} compares two values or more. For the whole run, write ${meant}(…).`;
      loading.problems.error(entry, callee, 'argument-count', message, { fixes: replaceFix(entry, callee, meant) });
      return UNDEFINED;
    }
    const form = MEASURE_FUNCTIONS.get(callee.text);
    if (!form) return undefined;
    if (!reader.takes(callee, args, [form.parameters])) return UNDEFINED;
    const name = scope.unusedName(printExpression(e));
    if (!features.has(name)) {
      const of = loading.read(entry, args[0]);
      if (someNode(expand(of), lagsByFeature)) {
        const message = 'A run must know each lag as it goes, so a lag cannot be a measure.';
        loading.problems.error(entry, args[0], 'not-known-yet', message);
      }
      const at = args.length > 1 && { at: readConstant(entry, args[1], 'The time of value_at') };
      features.set(name, { name, kind: callee.text as RunFeature['kind'], of, ...at, place: placeOf(entry, e) });
    }
    return loading.symbol(name);
  }

  const { order, circular } = inOrderOfUse(loading);
  for (const name of order) {
    const { entry, value } = names.measures.get(name)!;
    reader.special = (e) => {
      if (e.kind === 'call') return readFeature(entry, e);
      return names.measures.has(e.name) ? (values.get(e.name) ?? UNDEFINED) : undefined;
    };
    const read = readConstant(entry, value, `The measure ${name}`);
    values.set(name, circular.has(name) || !functions.fits(entry, value, read) ? UNDEFINED : read);
  }
  reader.special = undefined;

  const measures = [...names.measures].map(([name, at]): Measure => {
    const { place, valuePlace } = described(name, { at, value: at.value });
    return { name, place, valuePlace, value: values.get(name)! };
  });
  return { features: [...features.values()], measures, order };
}
