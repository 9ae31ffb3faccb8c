// Reads an SVG figure as its reader would: numbers come from the labels of the ticks alone.
import { parseXml, XmlElement } from '@rgrove/parse-xml';

function within(parent, wanted: (element) => boolean): XmlElement[] {
  return parent.children
    .filter((child) => child instanceof XmlElement)
    .flatMap((child) => [...(wanted(child) ? [child] : []), ...within(child, wanted)]);
}

const ofClass = (parent, name) => within(parent, ({ attributes }) => attributes.class === name);
const named = (parent, tag) => (parent ? within(parent, ({ name }) => name === tag) : []);

/** A superscript follows a `^`. */
function textOf(element) {
  return element.children.map((child) => (child.attributes?.['font-size'] ? '^' : '') + child.text).join('');
}

function numberIn(label) {
  return Number(label.replaceAll('−', '-').replace('×10^', 'e').replace('10^', '1e'));
}

function pairsIn(data) {
  const numbers = data.match(/-?[\d.]+/g).map(Number);
  return Array.from({ length: numbers.length / 2 }, (_, pair) => [numbers[2 * pair], numbers[2 * pair + 1]]);
}

function axisOf(chart, which: 'x' | 'y') {
  const [group] = ofClass(chart, `${which}-axis`);
  const title = ofClass(chart, `${which}-title`).map(textOf).join(' ');
  const labels = named(group, 'text').map(textOf);
  const strokes = [...named(group, 'path')[0].attributes.d.matchAll(/M([\d.]+) ([\d.]+)/g)];
  const at = labels.map((_, tick) => Number(strokes[tick][which === 'x' ? 1 : 2]));
  const values = labels.map((label) => numberIn(label) * numberIn(/10\^−?\d+/.exec(title)?.[0] ?? '1'));
  const isLog = strokes.length > labels.length;
  const [first, last] = [values[0], values.at(-1)].map((value) => (isLog ? Math.log(value) : value));
  const valueAt = (position) => {
    const value = first + ((position - at[0]) / (at.at(-1) - at[0])) * (last - first);
    return isLog ? Math.exp(value) : value;
  };
  return { title, labels, at, values, isLog, valueAt };
}

function chartOf(chart) {
  const [x, y] = [axisOf(chart, 'x'), axisOf(chart, 'y')];
  const read = ([across, down]) => [x.valueAt(across), y.valueAt(down)];
  const series = ofClass(chart, 'series').map((group) => {
    const paths = named(group, 'path').map(({ attributes }) => attributes);
    const line = paths.find(({ fill }) => fill === 'none');
    const drawn = line?.d.split('M').slice(1).map(pairsIn) ?? [];
    const all = (pattern) =>
      paths.flatMap(({ d }) => Array.from(d.matchAll(pattern), (found) => found.slice(1).map(Number)));
    return {
      name: named(group, 'title')[0].text,
      color: paths.at(-1).stroke,
      isDashed: line?.['stroke-dasharray'] !== undefined,
      /** On the page, and in numbers. */
      drawn,
      line: drawn.flat().map(read),
      circles: all(/M([\d.]+) ([\d.]+)a([\d.]+)/g).map(([left, middle, radius]) => read([left + radius, middle])),
      bars: all(/M[\d.]+ ([\d.]+)V([\d.]+)/g).map((ends) => ends.reverse().map(y.valueAt)),
    };
  });
  const places = (texts) => texts.map((one) => ({ text: textOf(one), x: +one.attributes.x, y: +one.attributes.y }));
  const box = ({ attributes: { x: left, y: top, width, height } }) => ({
    left: +left,
    top: +top,
    right: +left + +width,
    bottom: +top + +height,
  });
  return {
    x,
    y,
    frame: box(ofClass(chart, 'frame')[0]),
    doubt: named(ofClass(chart, 'doubt')[0], 'rect').map(box)[0],
    legend: places(named(ofClass(chart, 'legend')[0], 'text')),
    texts: places(named(chart, 'text')),
    series,
    of: (name) => series.find((one) => one.name === name),
  };
}

/** Throws unless it is well-formed XML. */
export function readFigure(svg: string) {
  const { root } = parseXml(svg);
  const [, , width, height] = root.attributes.viewBox.split(' ').map(Number);
  return { attributes: root.attributes, width, height, charts: ofClass(root, 'chart').map(chartOf) };
}

/** How far points are from a function, at worst. */
export function distanceFrom(exact: (x: number) => number, points: number[][]) {
  if (points.length === 0) throw new Error('Nothing is drawn.');
  return Math.max(...points.map(([x, y]) => Math.abs(y - exact(x))));
}
