import type { Fit, MeasuredSeries, Residual } from '../../../engine/analysis/fit/types';
import { shortNumber } from '../../../engine/text/wording';
import { groupBy } from '../../../grammar/collections';
import type { Axis } from '../../../jobs/figures/axes';
import { needsSeparatePlots } from '../../../jobs/figures/plotted-names';
import type { Series } from '../../../jobs/figures/series';
import type { PlotSpec } from '../../../jobs/figures/spec';
import { suitsLogAxis } from '../../../jobs/figures/sweep-series';
import type { Compared } from '../../../jobs/panel/experiments';
import type { Outline } from '../../../jobs/panel/outline';
import { outputOf, timeAxis, valueAxis } from '../labels';

/** More than this are told apart by shade, and only some are named in the legend. */
const MOST_COLOURED = 7;

export interface Scales {
  outline: Outline;
  logTime: boolean;
  logValues: boolean;
}

type Look = Pick<Series, 'name' | 'color' | 'unlisted'>;
type Point = { x: number; y: number; error?: number };

function lookOf(name: string, position: number, count: number): Look {
  if (count <= MOST_COLOURED) return { name, color: position };
  const unlisted = position % Math.ceil(count / MOST_COLOURED) > 0 && position < count - 1;
  return { name, color: { ramp: position / (count - 1) }, unlisted };
}

function seriesThrough(points: readonly Point[], look: Look, style: Series['style']): Series {
  const sorted = points.toSorted((a, b) => a.x - b.x);
  const errors = sorted.some(({ error }) => error) ? sorted.map(({ error = 0 }) => error) : undefined;
  return { ...look, x: sorted.map(({ x }) => x), y: sorted.map(({ y }) => y), errors, style };
}

function pointsOf({ t, values, errors }: MeasuredSeries): Point[] {
  return t.map((x, i) => ({ x, y: values[i], error: errors?.[i] }));
}

function measuredLook(look: Look): Look {
  return { ...look, name: `${look.name}, measured` };
}

/** The model's curve of one name in one experiment, and its measurements. */
function pairOf({ series, curves }: Compared, name: string, look: Look, listsPoints: boolean): Series[] {
  const points = series.filter((each) => each.name === name).flatMap(pointsOf);
  const y = curves?.columns.find((column) => column.name === name)?.values;
  if (!curves || !y) return [];
  return [
    { ...look, x: curves.t, y },
    seriesThrough(points, { ...measuredLook(look), unlisted: !listsPoints }, 'points'),
  ];
}

function timedOf(experiments: readonly Compared[]): { timed: Compared[]; names: string[] } {
  const timed = experiments.filter(({ series }) => series.length > 0);
  return { timed, names: [...new Set(timed.flatMap(({ series }) => series.map(({ name }) => name)))] };
}

/** One experiment has a colour for each name. Several have a chart for each name, and a colour each. */
function timeCharts(experiments: readonly Compared[], { outline, logTime, logValues }: Scales): PlotSpec[] {
  const { timed, names } = timedOf(experiments);
  const chart = (shown: string[], series: Series[]): PlotSpec => ({
    series,
    x: timeAxis(outline, logTime),
    y: valueAxis(outline, shown, logValues),
  });
  if (timed.length !== 1) {
    return names.map((name) =>
      chart(
        [name],
        timed.flatMap((each, i) => pairOf(each, name, lookOf(each.name, i, timed.length), false)),
      ),
    );
  }
  const sizes = timed[0].series.map(({ name, values }) => ({
    peak: values.reduce((peak, value) => Math.max(peak, Math.abs(value)), 0),
    unit: outputOf(outline, name)?.unit,
  }));
  return (needsSeparatePlots(sizes) ? names.map((name) => [name]) : [names]).map((shown) =>
    chart(
      shown,
      shown.flatMap((name) => pairOf(timed[0], name, { name, color: names.indexOf(name) }, true)),
    ),
  );
}

/** How the experiments that measured one measure are laid along an axis: a line for each setting of all else. */
interface Arrangement {
  name: string;
  x: Axis;
  lines: { look: Look; members: { experiment: Compared; x: number }[] }[];
}

/** Along the condition that takes the most values, or else in their order. */
function arrange(name: string, all: readonly Compared[], outline: Outline): Arrangement {
  const experiments = all.filter(({ measures }) => measures.some((each) => each.name === name));
  const valuesOf = (condition: string): number[] =>
    experiments.flatMap(({ conditions }) =>
      conditions.filter((each) => each.name === condition).map(({ value }) => value),
    );
  const variety = (condition: string): number => new Set(valuesOf(condition)).size;
  const along = experiments[0].conditions
    .map((each) => each.name)
    .filter((condition) => valuesOf(condition).length === experiments.length && variety(condition) > 1)
    .sort((a, b) => variety(b) - variety(a))
    .at(0);
  if (along === undefined) {
    const lines = experiments.map((experiment, i) => ({
      look: lookOf(experiment.name, i, experiments.length),
      members: [{ experiment, x: i + 1 }],
    }));
    return { name, x: { name: 'Experiment', title: 'Experiment', range: [0, experiments.length + 1] }, lines };
  }
  const isOfSeveral = experiments.some(({ scenario }) => scenario !== experiments[0].scenario);
  const restOf = ({ scenario = 0, conditions }: Compared): string =>
    [
      ...(isOfSeveral ? [outline.scenarios[scenario] ?? `scenario ${scenario + 1}`] : []),
      ...conditions.filter((each) => each.name !== along).map((each) => `${each.name} = ${shortNumber(each.value, 7)}`),
    ].join(', ');
  const values = valuesOf(along);
  const groups = groupBy(
    experiments.map((experiment, i) => ({ experiment, x: values[i] })),
    ({ experiment }) => restOf(experiment),
  );
  return {
    name,
    x: { ...valueAxis(outline, [along], suitsLogAxis(values)), name: along },
    lines: [...groups].map(([rest, members], i) => ({
      look: lookOf(groups.size > 1 ? rest : name, i, groups.size),
      members,
    })),
  };
}

function arrangements(experiments: readonly Compared[], outline: Outline): Arrangement[] {
  const names = new Set(experiments.flatMap(({ measures }) => measures.map(({ name }) => name)));
  return [...names].map((name) => arrange(name, experiments, outline));
}

function measureChart({ name, x, lines }: Arrangement, { outline, logValues }: Scales): PlotSpec {
  const series = lines.flatMap(({ look, members }) => {
    const rows = members.flatMap((member) =>
      member.experiment.measures.filter((each) => each.name === name).map((each) => ({ ...each, x: member.x })),
    );
    // A line through one point would not show.
    const reach = members.length > 1 ? [0] : x.range ? [-0.3, 0.3] : undefined;
    const modelled = rows.flatMap((row) => (reach ?? [0]).map((by) => ({ x: row.x + by, y: row.modelled })));
    const measured = rows.map((row) => ({ ...row, y: row.measured }));
    return [
      seriesThrough(modelled, look, reach ? 'line' : 'line-points'),
      seriesThrough(measured, { ...measuredLook(look), unlisted: lines.length > 1 }, 'points'),
    ];
  });
  return { series, x, y: { ...valueAxis(outline, [name], logValues), whole: true } };
}

export function comparisonCharts(experiments: readonly Compared[], scales: Scales): PlotSpec[] {
  const ofMeasures = arrangements(experiments, scales.outline).map((each) => measureChart(each, scales));
  return [...timeCharts(experiments, scales), ...ofMeasures];
}

/** In units of each point's error if the fit was weighted, and in the colours of `comparisonCharts`. */
export function residualCharts(
  { residuals, weighted }: Fit,
  experiments: readonly Compared[],
  scales: Scales,
): PlotSpec[] {
  const byExperiment = groupBy(residuals, ({ experiment }) => experiment);
  const pointsIn = (experiment: Compared, name: string, x?: number): Point[] =>
    (byExperiment.get(experiment.name) ?? [])
      .filter((each) => each.name === name)
      .map(({ t, residual, error = 1 }: Residual) => ({ x: t ?? x!, y: residual / error }));
  const chart = (x: Axis, series: Series[], name?: string): PlotSpec => {
    const difference = weighted ? '(Measured − fitted) / error' : 'Measured − fitted';
    return { series, x, y: { title: name === undefined ? difference : `${difference}: ${name}`, whole: true } };
  };
  const { timed, names } = timedOf(experiments);
  const time = timeAxis(scales.outline, scales.logTime);
  const ofTimes =
    timed.length === 1
      ? [
          chart(
            time,
            names.map((name, color) => seriesThrough(pointsIn(timed[0], name), { name, color }, 'points')),
          ),
        ]
      : names.map((name) =>
          chart(
            time,
            timed.map((each, i) => seriesThrough(pointsIn(each, name), lookOf(each.name, i, timed.length), 'points')),
            name,
          ),
        );
  const ofMeasures = arrangements(experiments, scales.outline).map(({ name, x, lines }) =>
    chart(
      x,
      lines.map(({ look, members }) =>
        seriesThrough(
          members.flatMap((each) => pointsIn(each.experiment, name, each.x)),
          look,
          'points',
        ),
      ),
      name,
    ),
  );
  return [...ofTimes, ...ofMeasures];
}
