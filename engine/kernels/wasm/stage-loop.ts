import type { StageScheme } from '../system';
import { type Code, f64, f64x2, i32, ifElse, increase, type Local, set, Type, whileLess } from './instructions';
import { ModuleWriter } from './module';
import type { Kernel } from './straight-line';

/** What the loop calls. `solve` takes the address of the factors, and that of the right-hand side. */
export type StageKernels = Record<'advanceTime' | 'rates' | 'solve', Kernel>;

/** Addresses and lengths in bytes that stay for a whole run, in the order in which they lie in memory. */
export const STAGE_FIELDS = ['stages', 'stride', 'bytes', 'point', 'mass', 'factors', 'time'] as const;

export type StageLoop = (
  fields: number,
  y: number,
  rates: number,
  timeDerivative: number,
  out: number,
  t: number,
  h: number,
  end: number,
) => void;

type Instantiate = (memory: WebAssembly.Memory, kernels: StageKernels) => { take: StageLoop };

const { i32: address, f64: real, v128: pair } = Type;
const VECTORS = { fields: address, y: address, rates: address, timeDerivative: address, out: address };
const PARAMETERS = { ...VECTORS, t: real, h: real, end: real };
const FIELD_LOCALS = Object.fromEntries(STAGE_FIELDS.map((name) => [name, address]));
const compiled = new WeakMap<StageScheme, { autonomous?: Instantiate; timed?: Instantiate }>();

/**
 * All stages of a step in one call, with the scheme's weights written in. On a small model a call from JavaScript
 * costs more than the arithmetic of a stage. It is compiled once, and serves every model.
 */
export function stageLoopFor(scheme: StageScheme, autonomous: boolean): Instantiate {
  if (!compiled.has(scheme)) compiled.set(scheme, {});
  return (compiled.get(scheme)![autonomous ? 'autonomous' : 'timed'] ??= compile(scheme, autonomous));
}

function compile({ stages, result }: StageScheme, autonomous: boolean): Instantiate {
  const module = new ModuleWriter(new Map(), ['advanceTime', 'rates', 'solve']);
  const stageLocals = Object.fromEntries(stages.map((_, i) => [`u${i}`, address]));
  const locals: Record<string, Type> = { ...FIELD_LOCALS, ...stageLocals, at: address, now: real, perStep: pair };
  module.define('take', { parameters: PARAMETERS, locals }, (v) => {
    const u = stages.map((_, i) => v[`u${i}`]);
    const entry = (vector: Local): Code => f64x2.load(i32.add(vector, v.at));
    const fill = (vector: Local, value: Code): Code => [
      set(v.at, i32.const(0)),
      whileLess(v.at, v.bytes, f64x2.store(i32.add(vector, v.at), value), increase(v.at, 16)),
    ];
    // Increments are added up before they meet the base, whose rounding error is the larger.
    const weighted = (weights: readonly number[]): Code | undefined => {
      const terms = weights.flatMap((weight, j) =>
        weight ? [f64x2.mul(f64x2.both(f64.const(weight)), entry(u[j]))] : [],
      );
      return terms.length > 0 ? terms.reduce((sum, term) => f64x2.add(sum, term)) : undefined;
    };
    const moveClock = (share: number): Code => [
      set(v.now, share === 1 ? v.end : f64.min(f64.add(v.t, f64.mul(f64.const(share), v.h)), v.end)),
      ifElse(f64.differs(v.now, f64.load(v.time)), [f64.store(v.time, v.now), module.call('advanceTime', v.y, v.y)]),
    ];
    const takeStage = ({ a, c, time, timeWeight }: StageScheme['stages'][number], i: number): Code => {
      const [move, coupling] = [weighted(a), weighted(c)];
      const side = [
        entry(move ? u[i] : v.rates),
        coupling && f64x2.mul(f64x2.mul(entry(v.mass), v.perStep), coupling),
        !autonomous &&
          timeWeight !== 0 &&
          f64x2.mul(f64x2.both(f64.mul(f64.const(timeWeight), v.h)), entry(v.timeDerivative)),
      ].filter((term): term is Code => Boolean(term));
      return [
        move
          ? [
              fill(v.point, f64x2.add(move, entry(v.y))),
              autonomous ? [] : moveClock(time),
              module.call('rates', v.point, u[i]),
            ]
          : [],
        fill(
          u[i],
          side.reduce((sum, term) => f64x2.add(sum, term)),
        ),
        // Behind each vector there is room for the solver's extra unknowns.
        set(v.at, v.bytes),
        whileLess(v.at, v.stride, f64.store(i32.add(u[i], v.at), f64.const(0)), increase(v.at, 8)),
        module.call('solve', v.factors, u[i]),
      ];
    };
    return [
      STAGE_FIELDS.map((name, index) => set(v[name], i32.load(v.fields, 4 * index))),
      u.map((stage, i) => set(stage, i === 0 ? v.stages : i32.add(u[i - 1], v.stride))),
      set(v.perStep, f64x2.both(f64.div(f64.const(1), v.h))),
      stages.map(takeStage),
      fill(v.out, f64x2.add(weighted(result)!, entry(v.y))),
    ];
  });
  return module.compile();
}
