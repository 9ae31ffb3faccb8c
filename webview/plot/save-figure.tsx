import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { defaultSize, type FigureSize, problemWithSide, SIZE_PRESETS, type WantedSize } from '../../jobs/figures/size';
import type { Chart } from '../../jobs/figures/spec';
import { figureSizeOf, figureSvg } from '../../jobs/figures/svg/figure';
import { usePanel } from '../context';
import { saveFile } from '../jobs/save';
import { NumberField, Select } from '../parts/fields';
import { pngOf } from './image';
import { chartsIn } from './plot';

interface Props {
  nameOf: (extension: string) => string;
  /** A whole SVG document, for a view that has a picture of its own in place of charts. */
  drawing?: (size: FigureSize) => string;
  /** The button's. */
  children: JSX.Element;
}

const DRAWING_ASPECT = 4 / 3;

function SizeFields(props: { wanted: WantedSize; height: number }): JSX.Element {
  const { store } = usePanel();
  const { wanted } = props;
  const preset = SIZE_PRESETS.find(({ size }) => size.width === wanted.width && size.height === wanted.height);
  const options = SIZE_PRESETS.map(({ label, size }): [WantedSize, string] => [size, label]);
  const choose = (figureSize: WantedSize): void => store.update({ figureSize });
  return (
    <>
      <Select
        label="Size"
        value={preset?.size ?? wanted}
        options={preset ? options : [...options, [wanted, 'Custom']]}
        onChange={choose}
      />
      <NumberField
        label="Width"
        unit="mm"
        value={wanted.width}
        check={problemWithSide}
        onChange={(width = wanted.width) => choose({ ...wanted, width })}
      />
      <NumberField
        label="Height"
        unit="mm"
        value={wanted.height}
        fallback={props.height}
        check={problemWithSide}
        onChange={(height) => choose({ ...wanted, height })}
      />
    </>
  );
}

function Choices({
  view,
  nameOf,
  drawing,
  close,
}: Pick<Props, 'nameOf' | 'drawing'> & { view: Element; close: () => void }): JSX.Element {
  const { store, saved } = usePanel();
  const [only, setOnly] = useState<number>();
  const all = chartsIn(view);
  const isEmpty = !drawing && all.length === 0;
  const chosen = (): Chart[] => chartsIn(view).filter((_, index) => only === undefined || index === only);
  const wanted = saved.figureSize ?? defaultSize(drawing ? Infinity : chosen().length);
  const sizeOf = (charts: Chart[]): FigureSize =>
    drawing || charts.length === 0
      ? { ...wanted, height: wanted.height ?? Math.round(wanted.width / DRAWING_ASPECT) }
      : figureSizeOf(charts, wanted);

  function save(format: 'svg' | 'png'): void {
    close();
    store.attempt(async () => {
      const charts = chosen();
      const size = sizeOf(charts);
      const svg = drawing ? drawing(size) : figureSvg(charts, wanted);
      await saveFile(store.host, nameOf(format), [format === 'svg' ? svg : await pngOf(svg, size)]);
    });
  }

  return (
    <div class="menu figure-menu" role="dialog" aria-label="Save the figure">
      {!drawing && all.length > 1 && (
        <Select
          label="Chart"
          value={only}
          options={[[undefined, `All ${all.length}`], ...all.map(({ label }, index) => [index, label] as const)]}
          onChange={setOnly}
        />
      )}
      <SizeFields wanted={wanted} height={sizeOf(chosen()).height} />
      <span class="group end tight">
        <button class="primary" disabled={isEmpty} onClick={() => save('svg')}>
          Save SVG
        </button>
        <button class="primary" disabled={isEmpty} onClick={() => save('png')}>
          Save PNG
        </button>
      </span>
    </div>
  );
}

/** Saves the charts of the view that it is in, as they are zoomed, but in the look of print. */
export function SaveFigure({ children, ...rest }: Props): JSX.Element {
  const [view, setView] = useState<Element | null>(null);
  const anchor = useRef<HTMLSpanElement>(null);
  const button = useRef<HTMLButtonElement>(null);
  function close(): void {
    setView(null);
    button.current?.focus();
  }
  useLayoutEffect(() => {
    if (!view) return undefined;
    const pressed = ({ target }: Event): void => {
      if (!anchor.current?.contains(target as Node)) setView(null);
    };
    addEventListener('pointerdown', pressed);
    return () => removeEventListener('pointerdown', pressed);
  }, [view]);
  return (
    <span ref={anchor} class="anchor" onKeyDown={({ key }) => key === 'Escape' && close()}>
      <button
        ref={button}
        aria-label="Save figure"
        title="Save as SVG or PNG"
        aria-haspopup="dialog"
        aria-expanded={view !== null}
        onClick={({ currentTarget }) => setView(view ? null : currentTarget.closest('[data-view]'))}
      >
        {children}
      </button>
      {view && <Choices view={view} close={close} {...rest} />}
    </span>
  );
}
