import { Bdf } from './bdf';
import { findSolver } from './catalogue';
import { Dopri5 } from './dopri5';
import { FixedExplicit } from './explicit';
import { DOPRI5, EULER, RK4 } from './explicit-tables';
import { ImexEuler } from './imex-euler';
import { Michelsen } from './michelsen';
import { Ndf } from './ndf';
import { IMPLICIT_EULER, MIDPOINT, OneLeg } from './one-leg';
import { Radau5 } from './radau5';
import { Ros23 } from './ros23';
import { Rosenbrock, rosenbrockMethod } from './rosenbrock';
import { RODAS3, RODAS4, RODAS5, type RosenbrockTable } from './rosenbrock-tables';
import { Sdimsim3 } from './sdimsim3';
import type { Stepper, StepperContext } from './stepper';

type Maker = (context: StepperContext) => Stepper;

function rosenbrock(table: RosenbrockTable): Maker {
  const method = rosenbrockMethod(table);
  return (context) => new Rosenbrock(context, method);
}

const MAKERS = new Map<string, Maker>([
  ['rodas3', rosenbrock(RODAS3)],
  ['rodas4', rosenbrock(RODAS4)],
  ['rodas5', rosenbrock(RODAS5)],
  ['ros23', (context) => new Ros23(context)],
  ['ndf', (context) => new Ndf(context)],
  ['radau5', (context) => new Radau5(context)],
  ['michelsen', (context) => new Michelsen(context)],
  ['sdimsim3', (context) => new Sdimsim3(context)],
  ['dopri5', (context) => (context.step === undefined ? new Dopri5(context) : new FixedExplicit(context, DOPRI5))],
  ['euler', (context) => new FixedExplicit(context, EULER)],
  ['rk4', (context) => new FixedExplicit(context, RK4)],
  ['implicit-euler', (context) => new OneLeg(context, IMPLICIT_EULER)],
  ['midpoint', (context) => new OneLeg(context, MIDPOINT)],
  ['bdf1', (context) => new OneLeg(context, IMPLICIT_EULER)],
  ...[2, 3, 4, 5, 6].map((order): [string, Maker] => [`bdf${order}`, (context) => new Bdf(context, order)]),
  ['imex-euler', (context) => new ImexEuler(context)],
]);

/** Takes any name or alias of the catalogue but `auto`. Call `restart` before the first step. */
export function createStepper(name: string, context: StepperContext): Stepper {
  const make = MAKERS.get(findSolver(name)?.name ?? name);
  if (!make) throw new Error(`There is no stepper named ${name}.`);
  return make(context);
}
