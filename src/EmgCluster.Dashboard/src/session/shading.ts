import type uPlot from "uplot";
import { type ChannelReport, isCounted, type Span } from "../api/reports";
import { colour } from "../ui/palette";

/** Whether this channel had a target to judge its contractions by. */
export const isJudged = (channel: ChannelReport) =>
  (channel.mvcCount !== null || channel.durationCount !== null) && !channel.quality.isBad;

/** The legend of `shade`. */
export function shadeKeys(channel: ChannelReport | undefined) {
  const judged = [
    { label: "Good", colour: "good", shape: "bar" },
    { label: "Short of the target", colour: "warn", shape: "hollow" },
  ] as const;
  return [
    ...(channel && isJudged(channel) ? judged : ([{ label: "Contraction", colour: "accent", shape: "band" }] as const)),
    ...(channel?.artifacts.length ? ([{ label: "Bad signal", colour: "muted", shape: "hatched" }] as const) : []),
  ];
}

/** Marks contractions and spans of bad signal behind a chart whose horizontal axis is in seconds. */
export function shade(channel: () => ChannelReport | undefined): (options: uPlot.Options) => void {
  const draw = (plot: uPlot) => {
    const found = channel();
    if (found) {
      const { ctx: pen, bbox } = plot;
      pen.save();
      pen.lineWidth = devicePixelRatio;
      pen.setLineDash([]);
      for (const [contraction, left, width] of inView(plot, found.contractions)) {
        if (isCounted(contraction)) {
          const name = !isJudged(found) ? "accent" : contraction.isGood ? "good" : "warn";
          pen.fillStyle = colour(name, 0.12);
          pen.fillRect(left, bbox.top, width, bbox.height);
          pen.fillStyle = pen.strokeStyle = colour(name);
          if (isJudged(found)) {
            pen[contraction.isGood ? "fillRect" : "strokeRect"](left, bbox.top, width, 6 * devicePixelRatio);
          }
        }
      }

      pen.fillStyle = colour("muted", 0.5);
      for (const [, left, width] of inView(plot, found.artifacts)) {
        for (let y = 0; y < bbox.height; y += 4 * devicePixelRatio) {
          pen.fillRect(left, bbox.top + y, width, devicePixelRatio);
        }
      }

      pen.restore();
    }
  };
  return (options) => {
    options.hooks = { ...options.hooks, drawAxes: [draw] };
  };
}

/** Each span that shows, with its left edge and width in the canvas's pixels. */
function inView<T extends Span>(plot: uPlot, spans: T[]): [T, number, number][] {
  const [from, to] = [plot.scales.x?.min ?? 0, plot.scales.x?.max ?? 0];
  return spans
    .filter(({ startSeconds, endSeconds }) => endSeconds > from && startSeconds < to)
    .map((span) => {
      const left = plot.valToPos(Math.max(from, span.startSeconds), "x", true);
      return [span, left, Math.max(1, plot.valToPos(Math.min(to, span.endSeconds), "x", true) - left)];
    });
}
