import {
  analyseBudget,
  type Budget,
  budgetRows,
  budgetSeriesRows,
  type BudgetTerm,
  type FluxNetwork,
  fluxNetwork,
  formulasAsWritten,
  mainReaction,
  networkNotes,
  type NetworkRequest,
  networkRows,
} from '../../engine/analysis/budget';
import { RequestError } from '../../engine/request/errors';
import type { RunRequest } from '../../engine/run/types';
import { toCsv } from '../../engine/text/csv';
import { countOf, shortNumber } from '../../engine/text/wording';
import { networkSvg } from '../figures/network/figure';
import { defaultSize, SIZE_OPTION, type WantedSize } from '../figures/size';
import { runFields, withLine } from '../json';
import { COUNT, ensure, NAME, SWITCH, textKind, TIME } from '../option-kinds';
import { RUN_OPTIONS } from '../options';
import { question } from '../question';
import { placeText, textTable } from '../text';

export interface Request extends RunRequest {
  species?: string;
  at?: number;
  series?: boolean;
  element?: string;
  allPairs?: boolean;
}

const options = {
  species: { ...NAME, about: 'a species, a variable, or a let that is a sum of them' },
  at: { ...TIME, about: 'rates at this time, and integrals up to it (default: the end)' },
  series: { ...SWITCH, about: 'in csv and json, give each term against time' },
  network: { ...SWITCH, about: 'give the main fluxes between species instead, around --species if it is given' },
  arrows: { ...COUNT, about: 'how many fluxes --network keeps (default: 30)' },
  element: {
    ...textKind('symbol', (text) => text.trim()),
    about: 'the element that --network follows, or none for molecules (default: carbon, else nitrogen, …)',
  },
  allPairs: { ...SWITCH, about: 'in --network, count molecules and join every reactant to every product' },
  size: SIZE_OPTION,
  ...RUN_OPTIONS,
};

function signed(value: number): string {
  return `${value > 0 ? '+' : ''}${shortNumber(value, 5)}`;
}

function budgetText({ species, t, initial, final, terms, run }: Budget): string {
  const total = (of: (term: BudgetTerm) => number): string => signed(terms.reduce((sum, term) => sum + of(term), 0));
  const table = textTable([
    ['integral', `rate at ${shortNumber(t, 6)}`],
    ...terms.map(({ integral, rate, text, place }) => [signed(integral), signed(rate), text, placeText(place)]),
    [total(({ integral }) => integral), total(({ rate }) => rate), 'in all'],
  ]);
  const span = `From t = ${shortNumber(run.start, 6)} to ${shortNumber(t, 6)}`;
  return `${span}, ${species} goes from ${shortNumber(initial, 6)} to ${shortNumber(final, 6)}.\n\n${table}`;
}

function networkText({ t, element, arrows, omitted }: FluxNetwork): string {
  const rows = arrows.map((arrow) => {
    const { from, to, flux, flow } = arrow;
    const { text, place } = mainReaction(arrow);
    return [shortNumber(flux, 4), `${from ?? flow ?? '∅'} → ${to ?? flow ?? '∅'}`, text, placeText(place)];
  });
  const rest = omitted > 0 ? `… and ${countOf(omitted, 'other arrow')}; --arrows shows more.\n` : '';
  return (
    textTable([[`flux${element ? ` of ${element}` : ''} at ${shortNumber(t, 6)}`, 'path', 'mainly by'], ...rows]) + rest
  );
}

export const network = question({
  about: options.network.about,
  options,
  answer: (request: NetworkRequest & { size?: WantedSize }, { mechanism, simulator, monitor }) =>
    fluxNetwork(simulator, request, monitor, formulasAsWritten(mechanism)),
  forms: {
    text: networkText,
    csv: (result) => toCsv(networkRows(result)),
    svg: (result, { size }, { units }) => networkSvg(result, units, size ?? defaultSize(Infinity)),
  },
  json: ({ t, species, arrows, omitted, run, ...followed }) => ({
    t,
    ...runFields(run),
    ...followed,
    species: species.map(withLine),
    arrows: arrows.map((arrow) => ({ ...arrow, reactions: arrow.reactions.map(withLine) })),
    omitted,
  }),
  remarks: (result, request) => ({
    ...result.run,
    notes: [...result.run.notes, ...networkNotes(result, request).map((message) => ({ message }))],
  }),
});

export const budget = {
  ...question({
    about: 'what makes (+) and removes (−) a species',
    options,
    answer({ species, ...request }: Request, { simulator, monitor }): Budget {
      ensure(species !== undefined, 'Name a species with --species, or ask for --network.');
      ensure(request.element === undefined && !request.allPairs, '--element and --all-pairs go with --network.');
      return analyseBudget(simulator, { ...request, species }, monitor);
    },
    forms: {
      text: budgetText,
      csv: (result, { series }) => toCsv(series ? budgetSeriesRows(result) : budgetRows(result)),
      svg(): never {
        throw new RequestError('Only --network is drawn. The panel saves the chart of a budget.');
      },
    },
    json: ({ species, t, initial, final, unexplained, times, terms, run }, { series }) => ({
      species,
      t,
      initial,
      final,
      unexplained,
      ...runFields(run),
      ...(series && { times }),
      terms: terms.map(({ text, rates, integrals, ...rest }) => ({
        reaction: text,
        ...withLine(rest),
        ...(series && { rates, integrals }),
      })),
    }),
    remarks: ({ run }) => run,
  }),
  variant: { option: 'network' as const, question: network },
};
