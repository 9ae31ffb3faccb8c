// Small mechanisms of the kinds that defeat a solver at its default tolerances.
import { Random } from '../bench/random';

const short = (value: number) => value.toPrecision(3);

export interface RandomMechanism {
  text: string;
  /** The same, with no difference that rounds to noise, in which a very tight run would stall. */
  exactText: string;
  /** The states and the lets. */
  columns: string[];
  end: number;
  /** The narrowest pulse, for a reference run to hold its steps to. */
  shortest: number;
}

/** No reaction makes more molecules than it takes, but for a source, so nothing explodes. */
export function randomMechanism(seed: number): RandomMechanism {
  const random = new Random(seed);
  const names = 'ABCDEFG'.split('').slice(0, 3 + random.below(5));
  const end = Number(short(random.magnitude(-2, 5)));
  const unit = random.magnitude(-9, 3);
  const distinct = () => names.toSorted(() => random.next() - 0.5);
  // Half of the constants are near the span, where they shape the curves; the rest lie anywhere in 20 decades.
  const constant = (order: number) => {
    const rate = random.next() < 0.5 ? random.magnitude(0, 2.3) : random.magnitude(-10, 10);
    return short(rate / end / unit ** (order - 1));
  };
  const initial = (name: string, index: number) => {
    const kind = index === 0 ? 0 : random.below(4);
    return `${name} = ${short(unit * [random.magnitude(-1, 0), random.magnitude(-25, -4), 0, 0][kind])}`;
  };
  let shortest = end;
  const pulse = () => {
    const [at, width] = [random.between(0.05, 0.9) * end, random.magnitude(-3.5, -1.5) * end];
    shortest = Math.min(shortest, width);
    const [x, w] = [`(t - ${short(at)})`, short(width)];
    const shape = random.pick([
      `exp(-(${x} / ${w})^2)`,
      `1 / (1 + (${x} / ${w})^4)`,
      `if(${x} > 0 and ${x} < ${w}, 1, 0)`,
      `(tanh(${x} / ${w}) - tanh(${x} / ${w} - 3))`,
      `exp(-(mod(t, ${short(end / 3)}) / ${w} - 4)^2)`,
    ]);
    return `${short(1 / width)} * ${shape}`;
  };
  const kinds = [
    ([a, b]: string[]) => `${a} -> ${b} ; ${constant(1)}`,
    ([a, b]: string[]) => `${a} <=> ${b} ; ${constant(1)}, ${constant(1)}`,
    ([a, b, c]: string[]) => `${a} + ${b} -> ${c} ; ${constant(2)}`,
    ([a, b]: string[]) => `${a} + ${b} -> 2 ${b} ; ${constant(2)}`,
    ([a, b]: string[]) => `${a} + ${b} -> 2 ${b} ; ${short(random.magnitude(1, 2.5) / end / unit)}`,
    ([a, b]: string[]) => `${a} + 2 ${b} -> 3 ${b} ; ${constant(3)}`,
    ([a, b]: string[]) => `2 ${a} -> ${b} ; ${constant(2)}`,
    ([a]: string[]) => `${a} -> 0 ; ${constant(1)}`,
    ([a]: string[]) => `0 -> ${a} ; ${short((unit / end) * random.magnitude(-12, 1))}`,
    ([a]: string[]) => `0 -> ${a} ; ${short(unit * random.magnitude(-2, 0))} * ${pulse()}`,
    ([a, b]: string[]) => `${a} -> ${b} ; ${short(random.magnitude(-1, 1.5))} * ${pulse()}`,
  ];
  const reactions = Array.from({ length: names.length + random.below(5) }, () => random.pick(kinds)(distinct()));
  const [dosed, logged] = distinct();
  const hasLog = random.next() < 0.25;
  const lines = [
    `species ${names.map(initial).join(', ')}`,
    ...reactions,
    ...(random.next() < 0.25
      ? [`at t = ${short(random.between(0.2, 0.8) * end)}: ${dosed} = ${dosed} + ${short(unit)}`]
      : []),
    ...(hasLog ? [`let level = log10(${logged} / ${short(1e3 * unit)} + 1e-40)`] : []),
    `simulate 0 .. ${end}`,
  ];
  const text = lines.join('\n');
  const exactText = text.replaceAll(/tanh\((.*?)\) - tanh\((.*? - 3)\)/g, 'sinh(3) / cosh($1) / cosh($2)');
  return { text, exactText, columns: hasLog ? [...names, 'level'] : names, end, shortest };
}
