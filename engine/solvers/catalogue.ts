/** What is known of a solver without running it. Free of code, so that the front end can check options cheaply. */
export interface SolverInfo {
  name: string;
  aliases: string[];
  description: string;
  kind: 'explicit' | 'implicit' | 'imex';
  /** Whether it needs `step`, may take it, or always chooses its own. */
  fixedStep: 'required' | 'optional' | 'never';
  /** The highest DAE index it solves; 0 for ODEs only. */
  maxIndex: number;
  /** For an explicit method: it is stable while `step |λ|` is below this, for real λ. */
  stabilityLimit?: number;
}

function adaptive(name: string, description: string, more: Partial<SolverInfo> = {}): SolverInfo {
  return { name, description, aliases: [], kind: 'implicit', fixedStep: 'optional', maxIndex: 0, ...more };
}

function fixed(name: string, description: string, more: Partial<SolverInfo> = {}): SolverInfo {
  return adaptive(name, description, { fixedStep: 'required', maxIndex: 3, ...more });
}

export const AUTO = 'auto';

export const SOLVERS: readonly SolverInfo[] = [
  adaptive(AUTO, 'Chosen for the size, index and tolerance', { maxIndex: 3 }),
  adaptive('rodas3', 'Rosenbrock, order 3', { maxIndex: 1 }),
  adaptive('rodas4', 'Rosenbrock, order 4', { maxIndex: 1 }),
  adaptive('rodas5', 'Rosenbrock, order 5', { maxIndex: 1 }),
  adaptive('ros23', 'Modified Rosenbrock 2(3)', { aliases: ['ode23s'] }),
  adaptive('ndf', 'Numerical differentiation formulas, order 1 to 5', {
    aliases: ['ode15s'],
    fixedStep: 'never',
    maxIndex: 1,
  }),
  adaptive('radau5', 'Radau IIA, order 5', { maxIndex: 3 }),
  adaptive('michelsen', 'Semi-implicit Runge–Kutta, order 3, with step doubling'),
  adaptive('sdimsim3', 'Second-derivative general linear method, order 3'),
  adaptive('dopri5', 'Explicit Dormand–Prince 5(4)', { aliases: ['ode45'], kind: 'explicit', stabilityLimit: 3.3 }),
  fixed('euler', 'Explicit Euler', { kind: 'explicit', maxIndex: 0, stabilityLimit: 2 }),
  fixed('rk4', 'Classical Runge–Kutta, order 4', { kind: 'explicit', maxIndex: 0, stabilityLimit: 2.785 }),
  fixed('implicit-euler', 'Implicit Euler'),
  fixed('midpoint', 'Implicit midpoint rule'),
  ...[1, 2, 3, 4, 5, 6].map((order) => fixed(`bdf${order}`, `Backward differentiation formula, order ${order}`)),
  fixed('imex-euler', 'Implicit Euler for the stiff species, explicit for the rest', { kind: 'imex', maxIndex: 0 }),
];

const BY_NAME = new Map(SOLVERS.flatMap((solver) => [solver.name, ...solver.aliases].map((name) => [name, solver])));

export function findSolver(nameOrAlias: string): SolverInfo | undefined {
  return BY_NAME.get(nameOrAlias);
}
