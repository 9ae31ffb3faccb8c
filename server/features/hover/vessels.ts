// The terms that `reactor`, `feed` and `compartment` add.
import type { Reaction } from '../../../engine/model/model';
import { symbol } from '../../../engine/symbolic/build';
import { countOf } from '../../../engine/text/wording';
import type { Snapshot } from '../../workspace/snapshot';
import { code, codeBlock, paragraphs } from './markdown';
import { duration } from './stiffness';
import type { Effect } from './study';
import { abridged, clipped, valueAtStart, valueText, writerOf } from './values';

const MOST_TERMS = 5;

function termsText(snapshot: Snapshot, flows: Reaction[]): string | false {
  const writer = writerOf(snapshot);
  const lines = abridged(
    flows,
    ({ flow, reactants, products, rate }) => {
      const [{ species }] = flow === 'feed' ? products : reactants;
      return clipped(`d${writer.name(species)}/dt ${flow === 'feed' ? '+=' : '-='} ${writer.simplified(rate)}`);
    },
    MOST_TERMS,
  );
  return flows.length > 0 && paragraphs(`It adds ${countOf(flows.length, 'term')}:`, codeBlock(lines));
}

export const flowsText: Effect = (snapshot, isHere) =>
  termsText(
    snapshot,
    snapshot.model.reactions.filter((reaction) => reaction.flow && isHere(reaction)),
  );

export const reactorText: Effect = (snapshot, isHere) => {
  const { model } = snapshot;
  const washout = model.reactions.find((reaction) => reaction.flow && isHere(reaction));
  const time = washout?.massAction ? 1 / valueAtStart(snapshot, washout.massAction.forward) : NaN;
  const what = washout?.flow === 'outflow' ? 'Residence time' : 'Volume over inflow';
  const volume = model.states.find((state) => state.derivative && isHere(state));
  return paragraphs(
    time > 0 && time < Infinity && `${what} at the start: **${duration(time, model)}**.`,
    flowsText(snapshot, isHere),
    volume && codeBlock([clipped(`d${volume.name}/dt = ${writerOf(snapshot).simplified(volume.derivative!)}`)]),
  );
};

export const compartmentText: Effect = (snapshot, isHere) => {
  const sizes = snapshot.model.sizes.filter(isHere);
  if (sizes.length !== 1) return flowsText(snapshot, isHere);
  const [{ name }] = sizes;
  const own = snapshot.model.reactions.filter(
    ({ flow, volume }) => !flow && volume?.kind === 'symbol' && volume.name === name,
  );
  return paragraphs(
    `${code(name)} has a size of **${valueText(snapshot, symbol(name))}** at the start. ${countOf(own.length, 'rate is', 'rates are')} per volume of it.`,
    flowsText(snapshot, isHere),
  );
};
