import { findSolver } from './catalogue';
import { Rosenbrock } from './rosenbrock';
import { RODAS3, RODAS4, RODAS5 } from './rosenbrock-tables';
import type { Stepper, StepperContext } from './stepper';

const MAKERS = new Map<string, (context: StepperContext) => Stepper>([
  ['rodas3', (context) => new Rosenbrock(context, RODAS3)],
  ['rodas4', (context) => new Rosenbrock(context, RODAS4)],
  ['rodas5', (context) => new Rosenbrock(context, RODAS5)],
]);

/** Takes any name or alias of the catalogue but `auto`. Call `restart` before the first step. */
export function createStepper(name: string, context: StepperContext): Stepper {
  const make = MAKERS.get(findSolver(name)?.name ?? name);
  if (!make) throw new Error(`There is no stepper named ${name}.`);
  return make(context);
}
