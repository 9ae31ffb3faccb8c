import { parseXml } from '@rgrove/parse-xml';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fluxNetwork, formulasAsWritten, mainReaction, networkNotes } from '../../../engine/analysis/budget';
import { Simulator } from '../../../engine/run/simulator';
import { networkSvg } from '../../../jobs/figures/network/figure';
import { layOutNetwork } from '../../../jobs/figures/network/layout';
import { overlap } from '../../../jobs/figures/geometry';
import { mechanismOf } from '../../support/mechanism';
import { example } from './support';

function networkOf(text, request = {}, files = {}) {
  const mechanism = mechanismOf(text, files);
  expect(mechanism.diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  const asked = { at: 0, end: 1, arrows: 1000, ...request };
  return fluxNetwork(new Simulator(mechanism.model), asked, undefined, formulasAsWritten(mechanism));
}

function pathsOf({ arrows }) {
  const name = ({ from, to, flow }) => `${from ?? flow ?? ''}>${to ?? flow ?? ''}`;
  return Object.fromEntries(arrows.map((arrow) => [name(arrow), Number(arrow.flux.toPrecision(9))]));
}

/** Each line of reactions runs at the rate 1. */
const atUnitRate = (text) => text.replace(/^.*->[^;\n]*$/gm, '$& ; rate = 1');

const netInto = ({ arrows }, name) =>
  arrows.reduce((sum, { from, to, flux }) => sum + (to === name ? flux : from === name ? -flux : 0), 0);

describe('the atoms that a reaction hands over', () => {
  test.each([
    ['CH4 + CH3O2 -> CH3 + CH3OOH', 'C', { 'CH4>CH3': 1, 'CH3O2>CH3OOH': 1 }],
    ['C2H6 + CH3 -> C2H5 + CH4', 'C', { 'C2H6>C2H5': 2, 'CH3>CH4': 1 }],
    ['CH4 + OH -> CH3 + H2O', 'H', { 'CH4>CH3': 3, 'OH>H2O': 1, 'CH4>H2O': 1 }],
    ['NO2 + O3 -> NO3 + O2', 'O', { 'NO2>NO3': 2, 'O3>O2': 2, 'O3>NO3': 1 }],
    ['2 CH3 -> C2H6', 'C', { 'CH3>C2H6': 2 }],
    ['CH3O + CH4 -> CH2OH + CH4', 'C', { 'CH3O>CH2OH': 1 }],
    ['C3H6 + O3 -> 0.5 CH3CHO + 0.6 HCHO', 'C', { 'C3H6>CH3CHO': 1, 'C3H6>HCHO': 0.6, 'C3H6>': 1.4 }],
    ['CH3 + OH -> C2H6', 'C', { 'CH3>C2H6': 1, '>C2H6': 1 }],
    ['fixed CH4 = 1\nCH4 + OH -> CH3 + H2O', 'C', { 'CH4>CH3': 1 }],
    ['O3 -> O1D + O2\nO1D -> O3P', 'O', { 'O3>O2': 2, 'O3>O1D': 1, 'O1D>O3P': 1 }],
    [
      'formula A = CH2, B = C2H4, X = C3H6, Y = C3H6\nA + B -> 0.25 X + 0.75 Y',
      'C',
      { 'A>X': 0.25, 'A>Y': 0.75, 'B>X': 0.5, 'B>Y': 1.5 },
    ],
    ['formula S = R, ES = RZ, E = Z, P = R\nE + S -> ES', 'R', { 'S>ES': 1 }],
    ['for i in 1 .. 3: formula P_{i} = C{2*i}H{4*i}\nP_1 + P_2 -> P_3', 'C', { 'P_1>P_3': 2, 'P_2>P_3': 4 }],
  ])('%s: %s', (text, element, paths) => expect(pathsOf(networkOf(atUnitRate(text), { element }))).toEqual(paths));

  test('go backwards with the net rate, and the main reaction is one that runs with the arrow', () => {
    const network = networkOf('species NO2 = 1, N2O4 = 1\n2 NO2 <=> N2O4 ; 1, 4\nN2O4 -> 2 NO2 ; 2\n2 NO2 -> N2O4 ; 4');
    expect(pathsOf(network)).toEqual({ 'N2O4>NO2': 2 });
    expect(mainReaction(network.arrows[0]).text).toBe('2 NO2 <=> N2O4');
  });

  test('add up to the rate of change of each species, however the reactions are unbalanced', () => {
    const carbons = { CH4: 1, CH3O2: 1, C2H6: 2, C2H4: 2, CH3CHO: 2, C3H8: 3, OH: 0, CO2: 1 };
    const term = fc.tuple(fc.constantFrom(0.3, 1, 2), fc.constantFrom(...Object.keys(carbons)));
    const side = fc.uniqueArray(term, { minLength: 1, maxLength: 4, selector: ([, name]) => name });
    const reactions = fc.array(fc.tuple(side, side, fc.integer({ min: -5, max: 9 })), { maxLength: 6 });
    const property = fc.property(reactions, (drawn) => {
      const all = [[[[1, 'C2H6']], [[1, 'C2H4']], 1], ...drawn] as typeof drawn;
      const written = (terms) => terms.map((one) => one.join(' ')).join(' + ');
      const lines = all.map(([left, right, rate]) => `${written(left)} -> ${written(right)} ; rate = ${rate}`);
      const network = networkOf(lines.join('\n'), { element: 'C' });
      for (const [name, atoms] of Object.entries(carbons)) {
        const count = (terms) => terms.find((one) => one[1] === name)?.[0] ?? 0;
        const change = all.reduce((sum, [left, right, rate]) => sum + rate * (count(right) - count(left)), 0);
        expect(netInto(network, name)).toBeCloseTo(atoms * change, 9);
      }
    });
    fc.assert(property, { seed: 5, numRuns: 60 });
  });
});

describe('vessels', () => {
  test('a tank has its feed and its outflow apart', () => {
    const text = 'reactor volume = 2, inflow = 1\nfeed C2H6 = 3\nspecies C2H6 = 1\nC2H6 -> C2H4 + H2 ; 4';
    expect(pathsOf(networkOf(text))).toEqual({ 'feed>C2H6': 3, 'C2H6>outflow': 1, 'C2H6>C2H4': 8 });
  });

  test('between compartments the fluxes are amounts, and growth moves none', () => {
    const text = `compartment cell = 2 + t: C2H6
compartment bath = 10: C2H4, C2H2
species C2H6 = 1, C2H4 = 1
C2H6 -> C2H4 ; 3
C2H4 -> C2H2 ; 1`;
    const network = networkOf(text);
    expect([network.inAmounts, pathsOf(network)]).toEqual([true, { 'C2H6>C2H4': 12, 'C2H4>C2H2': 20 }]);
  });
});

test('a run that ends itself is drawn where it ended, and a delayed rate as it is then', () => {
  const stopped = networkOf('species A = 1\nA -> B ; 1\nstop when A < 0.5', { at: undefined });
  expect([stopped.t, stopped.arrows[0].flux]).toEqual([expect.closeTo(Math.LN2, 5), expect.closeTo(0.5, 5)]);
  const delayed = networkOf('species A = 1\nA -> 0 ; 1\n0 -> B ; rate = delay(A, 0.25)', { at: 1 });
  expect(pathsOf(delayed)['>B']).toBeCloseTo(Math.exp(-0.75), 4);
});

describe('the element that is followed', () => {
  test.each([
    ['A -> B\nB -> C', undefined],
    ['E + S -> ES\nES -> E + P', undefined],
    ['S + I -> SI\nB + C -> BC\n2 P1 -> P2', undefined],
    ['S + O2 -> P\nP -> C + H2O', undefined],
    ['Glc + ATP -> G6P + ADP\nG6P -> F6P\nF6P -> Pyr\nCO2 + H2O -> H2CO3', undefined],
    ['2 N2O5 -> 4 NO2 + O2', 'N'],
    ['Br2 -> 2 Br\nBr + H2 -> HBr + H\nH + Br2 -> HBr + Br', 'Br'],
    ['I2 -> 2 I\n2 I + H2 -> 2 HI', 'I'],
    ['H + O2 -> OH + O\nO + H2 -> OH + H\nOH + H2 + N2 -> H2O + H + N2', 'H'],
    ['CH4 + OH -> CH3 + H2O\nCH3 + NO2 -> CH3O + NO', 'C'],
  ])('in %j is %s', (text, element) => expect(networkOf(atUnitRate(text)).element).toBe(element));

  test('is one that the chosen species holds', () => {
    expect(networkOf(example('smog.rxn'), { species: 'NO2' })).toMatchObject({
      element: 'N',
      elements: ['C', 'N', 'O', 'H'],
    });
    expect(() => networkOf(example('smog.rxn'), { species: 'NO2', element: 'C' })).toThrow(
      'NO2 is not known to hold any C',
    );
  });

  test('is refused if no reaction hands it on', () => {
    expect(() => networkOf(example('smog.rxn'), { element: 'c' })).toThrow('Choose C, N, O, H or none');
    expect(() => networkOf('A -> B ; 1\nB -> C ; 1', { element: 'C' })).toThrow('formula ethanol');
  });
});

describe('partly known compositions', () => {
  const atomsOf = ({ species }, from) =>
    Object.fromEntries(species.filter(({ atomsFrom }) => atomsFrom === from).map(({ name, atoms }) => [name, atoms]));

  test('are completed from the reactions, and the reader is told', () => {
    const network = networkOf(example('pollu.rxn'), { at: 60, end: 60 });
    expect(atomsOf(network, 'balance')).toEqual({ ALD: 2, C2O3: 2, MEO2: 1, PAN: 2 });
    expect(networkNotes(network, {})).toEqual([expect.stringContaining('PAN (2) are estimated')]);
  });

  test('a code that reads as a formula is not taken for one', () => {
    const text = 'C5H8 + OH -> ISOP\nISOP -> C58OOH\nC58OOH -> CO2H3CHO + HCHO\nCO2H3CHO -> INCO2\nINCO2 -> NC3OO + CO';
    expect(atomsOf(networkOf(atUnitRate(text)), 'balance')).toEqual({
      ISOP: 5,
      C58OOH: 5,
      CO2H3CHO: 4,
      INCO2: 4,
      NC3OO: 3,
    });
  });

  test('what nothing tells is named, and counts as the outside', () => {
    const network = networkOf(atUnitRate('HCHO -> CO\nLump + OH -> HCHO + Rest'), { element: 'C' });
    expect([network.unknown, pathsOf(network)]).toEqual([['Lump', 'Rest'], { 'HCHO>CO': 1, '>HCHO': 1 }]);
  });

  test("KPP's are used", () => {
    const kpp = '#DEFVAR\nETH = 2C + 4H;\nFORM = C + 2H + O;\n#EQUATIONS\nETH = 2 FORM : 3;\n#INITVALUES\nETH = 1;\n';
    const network = networkOf('include "m.kpp"', {}, { 'm.kpp': kpp });
    expect([atomsOf(network, 'formula'), pathsOf(network)]).toEqual([{ ETH: 2, FORM: 1 }, { 'ETH>FORM': 6 }]);
  });
});

test('molecules are joined by their names, or all to all when that is asked for', () => {
  const text = atUnitRate('MAPK + ATP -> MAPKp + ADP');
  expect(pathsOf(networkOf(text))).toEqual({ 'MAPK>MAPKp': 1, 'ATP>ADP': 1 });
  expect(Object.keys(pathsOf(networkOf(text, { allPairs: true })))).toHaveLength(4);
  expect(pathsOf(networkOf(atUnitRate('2 NO2 -> N2O4'), { element: 'none' }))).toEqual({ 'NO2>N2O4': 1 });
});

test('a source does not cancel a sink, except among all pairs', () => {
  const text = 'species A = 1\n0 -> A ; 3\nA -> 0 ; 2';
  expect(pathsOf(networkOf(text))).toEqual({ '>A': 3, 'A>': 2 });
  expect(pathsOf(networkOf(text, { allPairs: true }))).toEqual({ '>A': 1 });
});

describe('the picture', () => {
  test('has nothing on top of anything else, and all inside its frame', () => {
    const network = networkOf(example('pollu.rxn'), { at: 60, end: 60, element: 'O', arrows: 25 });
    const { nodes, arrows, width, height } = layOutNetwork(network, { width: 430, height: 700 });
    const boxes = [...nodes, ...arrows.map(({ label }) => label)];
    expect(arrows).toHaveLength(25);
    expect(boxes.filter((a, index) => boxes.slice(index + 1).some((b) => overlap(a, b)))).toEqual([]);
    expect(
      boxes.filter(
        (box) => !(box.left >= 0 && box.top >= 0 && box.left + box.width <= width && box.top + box.height <= height),
      ),
    ).toEqual([]);
  });

  test('of a short chain reads from left to right', () => {
    const { nodes } = layOutNetwork(networkOf(atUnitRate('B -> C\nA -> B')), { width: 430, height: 700 });
    expect(nodes.sort((a, b) => a.x - b.x).map(({ label }) => label)).toEqual(['A', 'B', 'C']);
  });

  test('keeps names as text, at the size that is asked for', () => {
    const network = networkOf(atUnitRate('"<b>&" -> __proto__'));
    const { root } = parseXml(networkSvg(network, undefined, { width: 85, height: 60 }));
    expect(root.attributes).toMatchObject({ width: '85mm', height: '60mm' });
    expect(root.text).toMatch(/100%\s+<b>&\s+__proto__\s+Net flux of molecules/);
  });

  test('of no flux is its caption alone', () =>
    expect(networkSvg(networkOf('A -> B ; 1'), undefined, { width: 85 })).not.toMatch(/NaN|Infinity|<path/));
});
