import { useEffect, useRef } from "preact/hooks";
import uPlot from "uplot";
import { colour, darkScheme } from "./palette";
import "uplot/dist/uPlot.min.css";
import "./chart.css";

export interface Line {
  label: string;
  /** The name of one of the style sheet's colours. */
  colour: string;
  /** Lines differ in shape as well as in colour. */
  shape: "solid" | "thin" | "dashed" | "dotted" | "dots" | "marked" | "bar" | "hollow";
}

const dashes: Partial<Record<Line["shape"], number[]>> = { dashed: [7, 5], dotted: [2, 3] };

const countSteps = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 5000, 20_000];
const secondSteps = [
  ...[1e-4, 2e-4, 5e-4, 0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5],
  ...[1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 1800, 3600, 14_400, 86_400],
];

function seriesOf(line: Line): uPlot.Series {
  const { shape } = line;
  const stroke = () => colour(line.colour);
  const series: uPlot.Series = {
    label: line.label,
    stroke,
    width: shape === "thin" ? 1 : 1.75,
    dash: dashes[shape]?.map((length) => length * devicePixelRatio),
    points: { show: shape === "dots" || shape === "marked", size: 7, fill: stroke },
  };
  if (shape === "bar" || shape === "hollow") {
    series.paths = uPlot.paths.bars?.({ size: [0.7, 28] });
    series.fill = () => colour(line.colour, shape === "bar" ? 1 : 0.08);
  }

  return shape === "dots" ? { ...series, paths: () => null } : series;
}

export interface ChartProps {
  /** What the picture shows, for those who cannot see it. */
  label: string;
  height: number;
  lines: Line[];
  /** The words for a value on the horizontal axis, whose ticks are `step` apart. */
  x: (value: number, step: number) => string;
  /** The vertical axis shows each value times `factor`. With `whole`, it marks whole numbers only. */
  y: { name: string; factor?: number; range?: uPlot.Scale.Range; whole?: boolean };
  data?: uPlot.AlignedData;
  /** The horizontal axis counts things, so it has room at each end and whole numbers only. */
  counted?: boolean;
  /** Changes the options before the plot is made. */
  adjust?: (options: uPlot.Options) => void;
  /** Holds the plot, for a caller that sets its data without rendering. */
  plot?: { current: uPlot | null };
}

export const fromZero: uPlot.Range.Function = (_plot, _least, most) => [0, (most || 1) * 1.1];

/** A uPlot in the page's colours, as wide as its place. Only `data`, `x` and `y` may change: give it a new key for more. */
export function Chart(props: ChartProps) {
  const place = useRef<HTMLDivElement>(null);
  const own = useRef<uPlot | null>(null);
  const latest = useRef(props);
  latest.current = props;
  useEffect(() => {
    const element = place.current;
    if (!element) {
      return;
    }

    const { data, height, plot: held = own } = latest.current;
    const plot = new uPlot(optionsOf(latest, element.clientWidth), data ?? [], element);
    const redraw = () => plot.redraw();
    const resized = new ResizeObserver(() => plot.setSize({ width: element.clientWidth, height }));
    own.current = held.current = plot;
    resized.observe(element);
    darkScheme.addEventListener("change", redraw);
    return () => {
      resized.disconnect();
      darkScheme.removeEventListener("change", redraw);
      plot.destroy();
      own.current = held.current = null;
    };
  }, []);
  useEffect(() => props.data && own.current?.setData(props.data), [props.data]);
  return <div class="chart" ref={place} role="img" aria-label={props.label} style={{ height: `${props.height}px` }} />;
}

function optionsOf(latest: { current: ChartProps }, width: number): uPlot.Options {
  const { height, lines, y, counted, adjust } = latest.current;
  const font = "12px Inter, system-ui, sans-serif";
  const axis: uPlot.Axis = {
    font,
    stroke: () => colour("muted"),
    grid: { stroke: () => colour("line", 0.7), width: 1 },
    ticks: { show: false },
  };
  const figure = (value: number) =>
    (value * (latest.current.y.factor ?? 1)).toLocaleString(undefined, { maximumSignificantDigits: 6 });
  const options: uPlot.Options = {
    width,
    height,
    padding: [8, 20, 0, 0],
    legend: { show: false },
    cursor: { show: false },
    scales: {
      x: { time: false, range: counted ? (_plot, first, last) => [first - 0.6, last + 0.6] : undefined },
      y: { range: y.range },
    },
    series: [{}, ...lines.map(seriesOf)],
    axes: [
      {
        ...axis,
        size: 26,
        space: 80,
        incrs: counted ? countSteps : secondSteps,
        grid: { ...axis.grid, show: !counted },
        values: (_plot, ticks, _axis, _space, step) => ticks.map((tick) => latest.current.x(tick, step)),
      },
      {
        ...axis,
        size: (_, labels) => 16 + 7 * Math.max(6, ...(labels ?? []).map((label) => label.length)),
        ...(y.whole && { incrs: countSteps }),
        label: y.name,
        labelFont: font,
        labelSize: 16,
        values: (_, ticks) => ticks.map(figure),
      },
    ],
  };
  adjust?.(options);
  return options;
}

export function Legend({ lines }: { lines: (Omit<Line, "shape"> & { shape: Line["shape"] | "band" | "hatched" })[] }) {
  return (
    <ul class="legend row muted small">
      {lines.map(({ label, shape, colour }) => (
        <li key={label}>
          <span class={`key ${shape}`} style={{ color: `var(--${colour})` }} />
          {label}
        </li>
      ))}
    </ul>
  );
}
