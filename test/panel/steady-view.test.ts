import fs from 'node:fs';
import { h, render } from 'preact';
import { afterEach, expect, test, vi } from 'vitest';
import type { PlotSpec } from '../../jobs/figures/spec';
import { PanelContext } from '../../webview/context';
import { requestOf } from '../../webview/state/overrides';
import { SteadyView } from '../../webview/views/steady/view';
import { openPanel } from './support';

// Node has no canvas, so the plot only leaves what it was asked to draw.
vi.mock('../../webview/plot/plot', () => ({ Plot: ({ spec }) => h('figure', { spec }) }));

/** As much of a DOM node as Preact needs. */
class Element {
  childNodes: Element[] = [];
  parentNode?: Element;
  attributes: Record<string, string> = {};
  style = {};
  spec?: PlotSpec = undefined;

  constructor(
    readonly localName?: string,
    public data = '',
  ) {}

  get nextSibling() {
    return this.parentNode?.childNodes[this.parentNode.childNodes.indexOf(this) + 1];
  }
  get text(): string {
    return this.data + this.childNodes.map(({ text }) => text).join('');
  }
  all(name: string): Element[] {
    return this.childNodes.flatMap((child) => (child.localName === name ? [child] : child.all(name)));
  }
  insertBefore(child: Element, next?: Element) {
    child.remove();
    child.parentNode = this;
    this.childNodes.splice(next ? this.childNodes.indexOf(next) : Infinity, 0, child);
  }
  remove() {
    this.parentNode?.removeChild(this);
  }
  removeChild(child: Element) {
    this.childNodes.splice(this.childNodes.indexOf(child), 1);
    child.parentNode = undefined;
  }
  setAttribute(name: string, value: string) {
    this.attributes[name] = value;
  }
  removeAttribute(name: string) {
    delete this.attributes[name];
  }
  addEventListener() {}
  removeEventListener() {}
}

afterEach(() => vi.unstubAllGlobals());

async function steadyViewOf(text: string) {
  vi.stubGlobal('document', {
    createElementNS: (_, name) => new Element(name),
    createTextNode: (data) => new Element(undefined, String(data)),
  });
  const { store, type, settled } = openPanel();
  const root = new Element('main');
  type(text);
  await settled();
  // The view asks its questions when it is first drawn.
  for (let drawn = 0; drawn < 2; drawn++) {
    const { saved, session } = store;
    const value = { store, saved, session: session!, request: requestOf(saved, session!.outline), logTime: false };
    render(h(PanelContext.Provider, { value }, h(SteadyView, {})), root as never);
    await settled();
  }
  const rowsOf = (label: string) =>
    root
      .all('table')
      .find(({ attributes }) => attributes['aria-label'] === label)!
      .all('tr')
      .map((row) => row.childNodes.map((cell) => cell.text));
  return { root, rowsOf };
}

test("shows the tank's three states on an S-curve that is dashed between two folds", async () => {
  const { root, rowsOf } = await steadyViewOf(fs.readFileSync('examples/exothermic-tank.rxn', 'utf8'));
  expect(rowsOf('Steady states').map((row) => [row[1], row.at(-1)])).toEqual([
    ['Stability', 'T'],
    ['stable node', '371.73'],
    ['unstable saddle', '336.787'],
    ['stable node · the run leads here', '298.175'],
  ]);

  const [{ spec }] = root.all('figure');
  const folds = spec!.markers!.filter(({ label }) => label === 'fold');
  const dashed = spec!.series.filter(({ style }) => style === 'dashed');
  expect(spec!.series.map(({ name }) => name)).toEqual(['stable', 'stable', 'unstable']);
  expect([folds.length, dashed.length]).toEqual([2, 1]);
  expect(new Set([dashed[0].x[0], Array.from(dashed[0].x).at(-1)])).toEqual(new Set(folds.map(({ x }) => x)));
  expect(rowsOf('Bifurcations').slice(1)).toEqual([
    ['fold', '287.295', '354.695'],
    ['fold', '298.269', '316.171'],
  ]);
  expect(spec!.markers!.filter(({ x }) => x === 292).map(({ hollow }) => hollow)).toEqual([false, true, false]);
});

test('where the run leads to no steady state, says why and lists the others', async () => {
  const { root, rowsOf } = await steadyViewOf('species A = 2\n2 A -> 3 A ; 1\nA -> 0 ; 1\nsimulate 0 .. 0.1');
  expect(root.text).toContain('A grows without bound');
  expect(rowsOf('Steady states').slice(1)).toEqual([
    ['1', 'stable node', '0'],
    ['2', 'unstable node', '1'],
  ]);
  expect(root.all('figure')).toEqual([]);
});
