import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { networkRows } from '../../../engine/analysis/budget';
import type { FluxArrow, FluxNetwork } from '../../../engine/analysis/budget';
import { countOf } from '../../../engine/text/wording';
import { useJob, usePanel } from '../../context';
import { Exports } from '../../parts/bar-buttons';
import { Select } from '../../parts/fields';
import { TimePicker, useStateNames, useTime } from '../../parts/focus';
import { Link, reactionText } from '../../parts/link';
import { NamePicker } from '../../parts/name-picker';
import { Results } from '../../parts/results';
import { Table } from '../../parts/table';
import { useSize } from '../../parts/use-size';
import { printedNumber, withUnit } from '../../../jobs/figures/axes';
import { drawingOf } from './drawing';

const ARROW_COUNTS = [10, 20, 30, 50].map((count) => [count, String(count)] as const);

function pathText({ from, to }: FluxArrow): string {
  return `${from ?? 'source'} → ${to ?? 'sink'}`;
}

function Diagram({ network }: { network: FluxNetwork }): JSX.Element {
  const { editor } = usePanel().store.host;
  const [box, { width }] = useSize<HTMLDivElement>();
  const [pointed, point] = useState<string>();
  const height = Math.round(Math.min(Math.max((network.species.length * 22_000) / (width || 1), 240), 900));
  const drawing = useMemo(() => width > 0 && drawingOf(network, { width, height }), [network, width, height]);
  const faded = ({ from, to }: FluxArrow): boolean => pointed !== undefined && from !== pointed && to !== pointed;
  return (
    <div ref={box} class={editor ? 'network linked' : 'network'}>
      {drawing && (
        <svg width={width} height={height} role="img" aria-label="The main paths; the table below lists them">
          {drawing.arrows.toReversed().map(({ arrow, weight, width: thickness, line, head }) => (
            <g
              class="arrow"
              opacity={faded(arrow) ? 0.1 : 0.45 + 0.55 * weight}
              onClick={() => editor?.reveal(arrow.reactions[0].place)}
            >
              <title>
                {[
                  `${pathText(arrow)}: ${printedNumber(arrow.flux)}`,
                  ...arrow.reactions.slice(0, 4).map(reactionText),
                ].join('\n')}
              </title>
              <path class="reach" d={line} />
              <path class="line" d={line} stroke-width={thickness} />
              <path class="head" d={head} />
            </g>
          ))}
          {drawing.nodes.map(({ x, y, width: across, height: down, label, species }) => (
            <g
              class="node"
              onPointerEnter={() => point(species.name)}
              onPointerLeave={() => point(undefined)}
              onClick={() => editor?.reveal(species.place)}
            >
              <title>{`${species.name} = ${printedNumber(species.value)}`}</title>
              <rect x={x - across / 2} y={y - down / 2} width={across} height={down} rx={6} />
              <text x={x} y={y}>
                {label}
              </text>
            </g>
          ))}
        </svg>
      )}
    </div>
  );
}

export function NetworkView(): JSX.Element {
  const { request, session } = usePanel();
  const { units } = session.outline;
  const names = useStateNames();
  const [chosen, choose] = useState<string>();
  const [arrows, setArrows] = useState(20);
  const species = chosen !== undefined && names.includes(chosen) ? chosen : undefined;
  const answer = useJob('network', { ...request, at: useTime(), species, arrows });
  const network = answer.output?.result;
  return (
    <div class="view">
      <div class="bar">
        <NamePicker label="Around" none="All species" names={names} value={species} onChange={choose} />
        <Select label="Arrows" value={arrows} options={ARROW_COUNTS} onChange={setArrows} />
        <TimePicker label="At" />
        <Exports topic="network" of={network} rows={networkRows} />
      </div>
      <Results answer={answer} run={network?.run} waiting="Following the fluxes…">
        {network && network.arrows.length > 0 ? (
          <>
            <Diagram network={network} />
            <p class="muted small-print">
              Net fluxes at t = {printedNumber(network.t)}. Widths are logarithmic.
              {network.omitted > 0 && ` Left out: ${countOf(network.omitted, 'weaker arrow')}.`}
            </p>
            <Table
              label="Fluxes"
              rows={network.arrows}
              columns={[
                { title: 'Path', kind: 'text', cell: (arrow) => <Link place={undefined} text={pathText(arrow)} /> },
                {
                  title: 'Mainly by',
                  kind: 'text',
                  cell: ({ reactions: [main] }) => <Link place={main.place} text={reactionText(main)} />,
                },
                {
                  title: withUnit('Flux', units && `${units.concentration} per ${units.time}`),
                  cell: ({ flux }) => printedNumber(flux),
                },
              ]}
            />
          </>
        ) : (
          <p class="empty">No reaction carries a flux at this time.</p>
        )}
      </Results>
    </div>
  );
}
