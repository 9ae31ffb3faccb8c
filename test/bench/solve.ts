// Warm solve times at equal achieved error: against the peers, and among our own methods.
import { Simulator } from '../../engine/run/simulator';
import { type Contender, Reference, solutionOf, TARGET_ERRORS } from './accuracy';
import { type Bench, tell } from './bench';
import { withScipy } from './peers';
import { modelIn, type Problem } from './problems';
import { figure, geometricMean, judged, table } from './report';
import { bestOf } from './timing';

const TARGETS = { meanOfCvode: 0.5, mostOfCvode: 1.5, leastGainOnScipy: 30 };
/** Past these sizes a dense factorisation cannot win, nor SciPy get anywhere, so they are not tried. */
const MOST_STATES = { dense: 150, scipy: 1000, everyMethod: 1000 };
const METHODS = ['rodas4', 'rodas5', 'ndf', 'radau5'];
const WARM_UP_MS = 300;
const PATIENCE_MS = 40;

type Times = (number | undefined)[];
interface Subject {
  problem: Problem;
  simulator: Simulator;
  reference: Reference;
}

/** CVODE and SciPy solve no algebraic equations. */
function* subjectsOf({ problems }: Bench, mostStates = Infinity): Generator<Subject> {
  for (const problem of problems) {
    const model = modelIn(problem.file);
    if (model.states.some(({ role }) => role === 'algebraic' || role === 'steady')) continue;
    if (model.states.length > mostStates) continue;
    const simulator = new Simulator(model);
    yield { problem, simulator, reference: new Reference(simulator) };
  }
}

/** Times the whole call of `run`, with its settings and its result. */
function ours({ simulator, reference: { times, atolShare } }: Subject, solver: string): Contender {
  const run = (rtol: number, atol: number) => simulator.run({ solver, rtol, atol, times });
  for (const rtol of TARGET_ERRORS) bestOf(1, WARM_UP_MS, () => run(rtol, rtol * atolShare));
  return (rtol, atol) => {
    const { result, milliseconds } = bestOf(2, PATIENCE_MS, () => run(rtol, atol));
    return Promise.resolve(result.failure ? undefined : { solution: solutionOf(result), milliseconds });
  };
}

function fastest(contenders: (Times | undefined)[]): Times {
  return TARGET_ERRORS.map((_, i) => {
    const times = contenders.map((each) => each?.[i]).filter((time) => time !== undefined);
    return times.length > 0 ? Math.min(...times) : undefined;
  });
}

async function cvodeTimes(bench: Bench, { problem, simulator: { model }, reference }: Subject): Promise<Times> {
  const cvode = bench.cvodeFor(problem, model, reference.times);
  const times: Times[] = [];
  for (const linear of ['dense', 'klu'] as const) {
    if (!cvode || (linear === 'dense' && model.states.length > MOST_STATES.dense)) continue;
    times.push(await reference.timesAtTargets(cvode.contender(linear, bench.limits.cvodeMs)));
  }
  return fastest(times);
}

async function scipyTimes(bench: Bench, { problem, simulator: { model }, reference }: Subject): Promise<Times> {
  const job = { model, times: reference.times, stem: bench.stemFor(problem) };
  const times: (Times | undefined)[] = [];
  for (const method of bench.peers.scipy && model.states.length <= MOST_STATES.scipy ? ['LSODA', 'BDF', 'Radau'] : []) {
    times.push(await withScipy(job, method, bench.limits.scipyMs, (scipy) => reference.timesAtTargets(scipy)));
  }
  return fastest(times);
}

const ratio = (a: number | undefined, b: number | undefined) => (a && b ? a / b : undefined);
const known = (values: Times) => values.filter((value) => value !== undefined);
const label = (error: number) => error.toExponential();

export async function solveSection(bench: Bench): Promise<string> {
  const results: { problem: Problem; states: number; rxn: Times; cvode: Times; scipy: Times }[] = [];
  for (const subject of subjectsOf(bench)) {
    const rxn = await subject.reference.timesAtTargets(ours(subject, 'auto'));
    const [cvode, scipy] = [await cvodeTimes(bench, subject), await scipyTimes(bench, subject)];
    results.push({ problem: subject.problem, states: subject.simulator.model.states.length, rxn, cvode, scipy });
    tell(subject.problem.name, ...[rxn, cvode, scipy].map((times) => times.map(figure).join(' / ')));
  }

  const tables = TARGET_ERRORS.map((error, i) => {
    const rows = results.map(({ problem, states, rxn, cvode, scipy }) => [
      problem.name,
      states.toLocaleString('en'),
      ...[rxn[i], cvode[i], scipy[i]].map(figure),
      judged(ratio(rxn[i], cvode[i]), (share) => share <= TARGETS.mostOfCvode),
      judged(ratio(scipy[i], rxn[i]), (gain) => !problem.isExample || gain >= TARGETS.leastGainOnScipy),
    ]);
    const shares = known(results.map(({ rxn, cvode }) => ratio(rxn[i], cvode[i])));
    const gains = known(results.map(({ rxn, scipy }) => ratio(scipy[i], rxn[i])));
    const means = [judged(geometricMean(shares), (mean) => mean <= TARGETS.meanOfCvode), figure(geometricMean(gains))];
    const header = [
      `Error ${label(error)}`,
      'States',
      'Rxn, ms',
      'CVODE, ms',
      'SciPy, ms',
      'Rxn ÷ CVODE',
      'SciPy ÷ Rxn',
    ];
    return table(header, [...rows, ['Geometric mean', '', '', '', '', ...means]]);
  });
  return tables.join('\n\n');
}

/** What `auto` is chosen by. The examples share a row, their geometric mean. */
export async function methodsSection(bench: Bench): Promise<string> {
  const groups = new Map<string, Times[][]>();
  for (const subject of subjectsOf(bench, MOST_STATES.everyMethod)) {
    const byMethod: Times[] = [];
    for (const method of METHODS) byMethod.push(await subject.reference.timesAtTargets(ours(subject, method)));
    const name = subject.problem.isExample ? 'examples' : subject.problem.name;
    groups.set(name, [...(groups.get(name) ?? []), byMethod]);
    tell(subject.problem.name, ...byMethod.map((times) => times.map(figure).join(' / ')));
  }
  const rows = [...groups].flatMap(([name, members]) =>
    TARGET_ERRORS.map((error, i) => [
      name,
      label(error),
      ...METHODS.map((_, method) => figure(geometricMean(known(members.map((byMethod) => byMethod[method][i]))))),
    ]),
  );
  return table(['Problem', 'Error', ...METHODS.map((method) => `\`${method}\`, ms`)], rows);
}
