import { useEffect, useRef } from "preact/hooks";
import { stepSeconds, type Trace } from "../live/Trace";
import { useNews } from "../live/useLive";
import { colour } from "../ui/palette";

const steps = 20 / stepSeconds;

interface Props {
  trace: Trace | undefined;
  /** The envelope to aim for, drawn as a dashed line. */
  target?: number;
}

/** The last twenty seconds of an envelope. It draws only what is new and in view. */
export function Sparkline({ trace, target }: Props) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const view = useRef({ visible: false, width: 0, height: 0, drawn: "" }).current;
  useEffect(() => {
    const resized = new ResizeObserver(([entry]) => {
      view.width = Math.round((entry?.contentRect.width ?? 0) * devicePixelRatio);
      view.height = Math.round((entry?.contentRect.height ?? 0) * devicePixelRatio);
    });
    const scrolled = new IntersectionObserver((entries) => {
      view.visible = entries.at(-1)?.isIntersecting ?? false;
    });
    if (canvas.current) {
      resized.observe(canvas.current);
      scrolled.observe(canvas.current);
    }

    return () => {
      resized.disconnect();
      scrolled.disconnect();
    };
  }, [view]);
  useNews(() => {
    const picture = `${trace?.seconds} ${view.width} ${view.height} ${target} ${colour("accent")}`;
    const pen = view.visible && picture !== view.drawn && canvas.current?.getContext("2d");
    if (pen) {
      view.drawn = picture;
      draw(pen, view.width, view.height, { trace, target });
    }
  });
  return <canvas ref={canvas} class="sparkline" role="img" aria-label="Envelope over the last 20 seconds" />;
}

function draw(pen: CanvasRenderingContext2D, width: number, height: number, { trace, target }: Props): void {
  if (pen.canvas.width !== width || pen.canvas.height !== height) {
    Object.assign(pen.canvas, { width, height });
  }

  pen.clearRect(0, 0, width, height);
  if (!trace) {
    return;
  }

  // The threshold sets the least scale, so that rest looks flat and not like loud noise.
  const top = 1.08 * Math.max(trace.envelope.max(), 5 * trace.threshold.max(1), target ?? 0) || 1;
  const heightOf = (value: number) => Math.max(devicePixelRatio, (value / top) * height);

  // A bar for each column of pixels costs far less than a filled curve, and shows a gap as a gap.
  pen.fillStyle = colour("accent", 0.62);
  for (let column = 0; column < width; column++) {
    const [newest, oldest] = [Math.floor((column * steps) / width), Math.ceil(((column + 1) * steps) / width)];
    let peak = 0;
    for (let age = newest; age < oldest; age++) {
      peak = Math.max(peak, trace.envelope.at(age));
    }

    if (!Number.isNaN(peak)) {
      const bar = heightOf(peak);
      pen.fillRect(width - 1 - column, height - bar, 1, bar);
    }
  }

  if (target) {
    pen.fillStyle = colour("ink", 0.55);
    for (let x = 0; x < width; x += 7 * devicePixelRatio) {
      pen.fillRect(x, Math.round(height - heightOf(target)), 4 * devicePixelRatio, devicePixelRatio);
    }
  }
}
