import { expect, test } from 'vitest';
import { parseSweepValues } from '../../engine/analysis/sweep';
import { finished } from '../../engine/run/work';
import { JobContext } from '../../jobs/context';
import { loadMechanism } from '../../jobs/load';
import { DATA_JOBS } from '../../jobs/panel/experiments';
import { outline } from '../../jobs/panel/outline';
import { fit } from '../../jobs/questions/fit';
import { sweepOnCores, type SweepProgress } from '../../webview/jobs/sweep';
import { comparisonCharts, residualCharts } from '../../webview/views/fit/plots';
import { axesOf, valuesText } from '../../webview/views/sweep/axes-form';
import { sourcesOf } from '../support/mechanism';
import { localSpawn } from './support';

const DECAY = 'param k = 1, T = 1\nspecies A = 1\nA -> B ; k * T\nmeasure v0 = initial(rate(B))\n';
const contextOf = (text) => new JobContext<never>(() => loadMechanism('m.rxn', text));

test.each(['300..400:11', '0.001..1000:7:log', '1, 2, 5, 10', '-1..1:5', '7'])('%s is shown as it is typed', (text) =>
  expect(valuesText(parseSweepValues(text))).toBe(text),
);

test("a sweep is the user's, or else the file's", () => {
  const written = outline({ scenario: 0 }, contextOf(`${DECAY}sweep T = 1 .. 4:4`));
  const typed = [{ name: 'k', values: '1, 2' }];
  const asWritten = { axes: [{ name: 'T', values: '1..4:4' }], isWritten: true };
  expect(axesOf(undefined, written)).toEqual(asWritten);
  expect(axesOf([{ name: 'gone', values: '1' }], written)).toEqual(asWritten);
  expect(axesOf(typed, written)).toEqual({ axes: typed, isWritten: false });
});

test('the curves of runs that stop early in a long span are still curves', async () => {
  const sources = JSON.stringify(sourcesOf(`${DECAY}stop when A < 0.01\nsweep k = 1, 2\nsimulate 0 .. 1e9`));
  const { runs } = await new Promise<SweepProgress>((done, failed) =>
    sweepOnCores(localSpawn, 1)(
      { sources, request: { columns: ['A'], points: 400 } },
      { done, failed, stopped: failed },
    ),
  );
  const { t, values } = runs[1].curves;
  expect(t.length).toBeGreaterThan(10);
  expect(t.at(-1)).toBeCloseTo(Math.log(10), 4);
  t.forEach((time, row) => expect(values[0][row]).toBeCloseTo(Math.exp(-2 * time), 4));
});

function chartsOf(text) {
  const context = contextOf(`${DECAY}simulate 0 .. 2`);
  const request = { data: [{ name: 'a.csv', text }], parameters: ['k'] };
  const { experiments } = finished(DATA_JOBS.comparison(request, context));
  const scales = { outline: outline({ scenario: 0 }, context), logTime: false, logValues: false };
  return [comparisonCharts(experiments, scales), residualCharts(fit.answer(request, context), experiments, scales)];
}

test('several experiments have a chart for each name, and keep their colours in the residuals', () => {
  const [charts, residuals] = chartsOf('t,T,A,B\n1,1,0.4,\n1,2,0.1,0.9');
  const looks = ({ series }) =>
    series.filter(({ x, style }) => x.length > 0 && style === 'points').map(({ color }) => color);
  expect(charts.map(({ y }) => y.title)).toEqual(['A', 'B']);
  expect(charts.map(looks)).toEqual([[0, 1], [1]]);
  expect(residuals.map(looks)).toEqual([[0, 1], [1]]);
});

test('measures are drawn along the condition that varies most, with a line for each value of the others', () => {
  const [[chart], [residuals]] = chartsOf('T,A,v0\n1,3,3.1\n1,1,0.9\n1,2,2\n2,1,2.2\n2,3,5.8');
  expect([chart.x.name, residuals.x.name]).toEqual(['A', 'A']);
  expect(chart.series).toMatchObject([
    { name: 'T = 1', x: [1, 2, 3], y: [1, 2, 3] },
    { x: [1, 2, 3], y: [0.9, 2, 3.1] },
    { name: 'T = 2', x: [1, 3], y: [2, 6] },
    { x: [1, 3], y: [2.2, 5.8] },
  ]);
});
