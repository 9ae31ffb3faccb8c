import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import {
  type FluxArrow,
  type FluxNetwork,
  mainReaction,
  type NetworkSpecies,
  outsideOf,
} from '../../../engine/analysis/budget';
import { printedNumber } from '../../../jobs/figures/axes';
import { layOutNetwork, SMALL_TYPE } from '../../../jobs/figures/network/layout';
import { TYPE_SIZE } from '../../../jobs/figures/svg/markup';
import { PRINT } from '../../../jobs/figures/theme';
import { usePanel } from '../../context';
import { reactionText } from '../../parts/link';
import { useSize } from '../../parts/use-size';
import './network.css';

const PIXELS_PER_POINT = 1.6;
/** Smaller type could not be read, so a wider diagram scrolls. */
const LEAST_PIXELS_PER_POINT = 1.15;
/** In pixels. A diagram may well be taller than it is wide, since the view scrolls that way. */
const COMFORTABLE_HEIGHT = 1100;
const MOST_REACTIONS_NAMED = 4;

const ATOMS_FROM = { formula: 'by its formula line', name: 'by its name', balance: 'estimated from its reactions' };

export function pathText(arrow: FluxArrow): string {
  return `${arrow.from ?? outsideOf(arrow)} → ${arrow.to ?? outsideOf(arrow)}`;
}

function arrowTitle(arrow: FluxArrow): string {
  const parts = arrow.reactions.slice(0, MOST_REACTIONS_NAMED);
  const lines = parts.map((part) => `${reactionText(part)}: ${printedNumber(part.flux)}`);
  return [`${pathText(arrow)}: ${printedNumber(arrow.flux)}`, ...lines].join('\n');
}

function speciesTitle({ name, value, atoms, atomsFrom }: NetworkSpecies, element: string | undefined): string {
  return `${name} = ${printedNumber(value)}${atomsFrom ? `\n${atoms} ${element}, ${ATOMS_FROM[atomsFrom]}` : ''}`;
}

export function Diagram({ network }: { network: FluxNetwork }): JSX.Element {
  const { editor } = usePanel().store.host;
  const [box, { width }] = useSize<HTMLDivElement>();
  const [pointed, point] = useState<string>();
  const frame = { width: width / PIXELS_PER_POINT, height: COMFORTABLE_HEIGHT / PIXELS_PER_POINT };
  // Dragging the panel's edge lays it out anew only now and then.
  const layout = useMemo(() => width > 0 && layOutNetwork(network, frame), [network, Math.ceil(width / 80)]);
  const scale = layout ? Math.max(Math.min(width / layout.width, PIXELS_PER_POINT), LEAST_PIXELS_PER_POINT) : 1;
  const classOf = ({ from, to }: FluxArrow): string => {
    const isFaded = pointed !== undefined && from !== pointed && to !== pointed;
    return `arrow${from === null || to === null ? ' open' : ''}${isFaded ? ' faded' : ''}`;
  };
  return (
    <div ref={box} class={editor ? 'network linked' : 'network'}>
      {layout && (
        <svg
          width={Math.floor(scale * layout.width)}
          height={Math.floor(scale * layout.height)}
          viewBox={`0 0 ${layout.width} ${layout.height}`}
          font-family={PRINT.font}
          font-size={SMALL_TYPE}
          role="img"
          aria-label="The main paths; the table below lists them"
        >
          {layout.arrows.toReversed().map(({ arrow, width: thickness, line, head, label }) => (
            <g class={classOf(arrow)} onClick={() => editor?.reveal(mainReaction(arrow).place)}>
              <title>{arrowTitle(arrow)}</title>
              <path class="reach" d={line} />
              <path class="line" d={line} stroke-width={thickness} />
              <path class="head" d={head} />
              <rect x={label.left} y={label.top} width={label.width} height={label.height} rx={2} />
              <text x={label.x} y={label.y}>
                {label.text}
              </text>
            </g>
          ))}
          {layout.nodes.map(({ species, ...node }) =>
            species ? (
              <g
                class={species.fixed ? 'node fixed' : 'node'}
                onPointerEnter={() => point(species.name)}
                onPointerLeave={() => point(undefined)}
                onClick={() => editor?.reveal(species.place)}
              >
                <title>{speciesTitle(species, network.element)}</title>
                <rect x={node.left} y={node.top} width={node.width} height={node.height} rx={4} />
                <text x={node.x} y={node.y} font-size={TYPE_SIZE}>
                  {node.label}
                </text>
              </g>
            ) : (
              <text class="outside" x={node.x} y={node.y}>
                {node.label}
              </text>
            ),
          )}
        </svg>
      )}
    </div>
  );
}
