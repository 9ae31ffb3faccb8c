import { parseXml } from '@rgrove/parse-xml';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Simulator } from '../../../engine/run/simulator';
import { exportModel } from '../../../formats/export';
import { loadMechanism } from '../../../jobs/load';
import { modelOf } from '../../support/mechanism';

const NAMES = ['x', 'y', 'z', 'k'];
const HEAD = 'var x = 1, y = 2, z = 3\nparam k = 4, twice = 2 * k, noon = 1\nlet sum = x + y\n';
const OPERATORS = {
  plus: (args) => args.reduce((a, b) => a + b),
  times: (args) => args.reduce((a, b) => a * b),
  minus: ([a, b]) => (b === undefined ? -a : a - b),
  gt: ([a, b]) => a > b,
  geq: ([a, b]) => a >= b,
  leq: ([a, b]) => a <= b,
  divide: ([a, b]) => a / b,
  floor: ([a]) => Math.floor(a),
};

const childrenOf = (element) => element.children.filter(({ type }) => type === 'element');
const all = (element, name) => childrenOf(element).flatMap((child) => (child.name === name ? child : all(child, name)));

/** The events of a model without rates, by "Detailed semantics of events" in SBML Level 3 Version 2. */
function simulateAsSpecified(xml) {
  const root = parseXml(xml).root;
  const values = new Map(all(root, 'parameter').map(({ attributes }) => [attributes.id, Number(attributes.value)]));
  const rules = new Map(all(root, 'assignmentRule').map((rule) => [rule.attributes.variable, rule]));
  let time = 0;
  function valueOf(node) {
    const [first, ...rest] = childrenOf(node);
    if (node.name === 'cn') return Number(node.children.map((part) => part.text || 'e').join(''));
    if (node.name === 'infinity') return Infinity;
    if (node.name === 'piecewise') return valueOf(valueOf(childrenOf(first)[1]) ? first : rest[0]);
    if (node.name === 'csymbol') return time;
    if (node.name === 'ci') return rules.has(node.text) ? valueOf(rules.get(node.text)) : values.get(node.text);
    return node.name === 'apply' ? OPERATORS[first.name](rest.map(valueOf)) : valueOf(first);
  }
  const events = all(root, 'event').map((event) => ({
    trigger: all(event, 'trigger')[0],
    held: all(event, 'trigger')[0].attributes.initialValue === 'true',
    priority: all(event, 'priority').map(valueOf)[0],
    delay: all(event, 'delay')[0],
    isEarly: event.attributes.useValuesFromTriggerTime === 'true',
    results: () => all(event, 'eventAssignment').map((each) => [each.attributes.variable, valueOf(each)]),
  }));
  // Equal or missing priorities would leave the order open.
  expect(new Set(events.map(({ priority }) => priority)).size).toBe(events.length);
  let pending = [];
  for (time of [0, 0.1, 0.2, 0.3, 0.1 * 3, 1, 2, 3]) {
    for (;;) {
      for (const event of events) {
        const holds = valueOf(event.trigger);
        const due = time + (event.delay ? valueOf(event.delay) : 0);
        if (holds && !event.held) pending.push({ event, due, early: event.isEarly && event.results() });
        if (!holds && event.trigger.attributes.persistent === 'false')
          pending = pending.filter((each) => each.event !== event);
        event.held = holds;
      }
      const next = pending.sort((a, b) => b.event.priority - a.event.priority).find(({ due }) => due <= time);
      if (!next) break;
      pending.splice(pending.indexOf(next), 1);
      for (const [name, value] of next.early || next.event.results()) values.set(name, value);
    }
  }
  return NAMES.map((name) => values.get(name));
}

function finalValues(model) {
  const { columns, failure } = new Simulator(model).run({ times: [3], columns: NAMES });
  expect(failure).toBeUndefined();
  return columns.map(({ values }) => values[0]);
}

function check(lines) {
  const model = modelOf(`${HEAD}${lines.join('\n')}\nsimulate 0 .. 3`);
  const { text } = exportModel(model, 'sbml');
  const ours = finalValues(model).map((value) => expect.closeTo(value, 9));
  expect(simulateAsSpecified(text)).toEqual(ours);
  const back = loadMechanism('model.xml', text);
  expect(back.diagnostics).toEqual([]);
  expect(finalValues(back.model)).toEqual(ours);
  return text;
}

test.each([
  ['doses add up', 2, 'at t = 1: x = x + 1', 'at t = 1: x = 2 * x'],
  ['two events swap', 2, 'at t = 1: x = y', 'at t = noon: y = x'],
  ['times differ by rounding', 2, 'at t = 0.3: x = y', 'at t = 0.1 * 3: y = x'],
  ['a third sees the first only', 3, 'at t = 1: x = 5', 'at t = 1: x = 7', 'at t = 1: y = y + 1'],
  ['an earlier dose is of another time', 3, 'at t = 1: x = 5', 'at t = 2: k = 9', 'at t = 2: x = x + twice'],
  ['a third must see one and not the other', 1, 'at t = 1: x = 5', 'at t = 1: x = 7', 'at t = 1: z = sum'],
  ['a threshold is passed only in between', 2, 'when x > 5: z = 0', 'at t = 1: x = x + 9', 'at t = 1: x = x - 9'],
  ['what is set off comes last', 2, 'when x > 5: z = y', 'at t = 1: x = 9', 'at t = 1: y = 7'],
  ['one ends the condition of another', 3, 'at t = 1: x = 9', 'when x > 5: x = 0, y = 7', 'when x > 6: z = x'],
  ['a dose sets off two', 3, 'at t = 1: x = 9', 'when x > 5: y = 7', 'when x > 6: x = x - y'],
  ['repeated doses add up', 3, 'every 1: x = x + 1', 'at t = 1: x = 2 * x', 'every 2 from 1: x = x - 5'],
  ['a repeat ends on a rounded time', 2, 'every 0.1 until 0.3: x = y + 1', 'at t = 0.1 * 3: y = x'],
  [
    'a repeat must see another at one time only',
    5,
    'every 1: x = x + 1',
    'at t = 1: x = 7',
    'every 1 from 1 until 2: z = x',
  ],
  ['a delayed event keeps its values', 3, 'when x > 5 after 2: y = x', 'at t = 1: x = 9', 'at t = 2: x = 0'],
  [
    'two are under way at once',
    3,
    'when x > 5 after z - 1: y = y + k',
    'when x > 6: x = 0',
    'every 1: x = 9, k = k + 1',
  ],
  ['a delayed event meets a dose', 2, 'when t >= 1 after 1: x = y', 'at t = 2: x = x + 1'],
])('%s', (_, written, ...lines) => expect(check(lines).match(/<event /g)).toHaveLength(written));

test('any events of fixed times, and those of a condition that they set off, do in SBML what they do in Rxn', () => {
  const term = fc.constantFrom(...NAMES, 'twice', 'sum', '5');
  const assignments = (names) =>
    fc
      .uniqueArray(fc.tuple(fc.constantFrom(...names), term, fc.constantFrom('+', '-'), term), {
        selector: ([name]) => name,
        minLength: 1,
        maxLength: 2,
      })
      .map((list) => list.map(([name, ...value]) => `${name} = ${value.join(' ')}`).join(', '));
  const timed = fc.constantFrom('at t = 0', 'at t = 1', 'at t = noon', 'when t >= 2', 'every 1', 'every 2 from 1');
  const line = fc.oneof(
    { weight: 4, arbitrary: fc.tuple(timed, assignments(NAMES)) },
    { weight: 1, arbitrary: fc.tuple(fc.constant('when x > 4.5'), assignments(NAMES.slice(1))) },
  );
  fc.assert(
    fc.property(
      fc.array(line, { minLength: 2, maxLength: 6 }),
      (lines) => void check(lines.map((each) => each.join(': '))),
    ),
    { seed: 1, numRuns: 150 },
  );
});

test.each([
  ['out of order', '<cn>1</cn></math>\n        </priority>', '<cn>3</cn></math></priority>'],
  ['on an event that can be cancelled', 'persistent="true"', 'persistent="false"'],
])('an export whose priorities are edited to be %s is refused', (_, from, to) => {
  const text = check(['at t = 1: x = 5', 'at t = 2: x = 7']).replace(from, to);
  expect(loadMechanism('model.xml', text).diagnostics).toMatchObject([
    { message: expect.stringContaining('priority') },
  ]);
});
