import { useRef } from "preact/hooks";
import type uPlot from "uplot";
import type { ChannelReport } from "../api/reports";
import type { ChannelStatus } from "../api/sessions";
import { activityOf, isCurrent } from "../live/activity";
import type { LiveSession } from "../live/LiveSession";
import type { Ring } from "../live/Ring";
import { stepSeconds } from "../live/Trace";
import { useLive, useNews } from "../live/useLive";
import { Lamps } from "../session/badges";
import { nameOf } from "../session/channels";
import { shade, shadeKeys } from "../session/shading";
import { Chart, fromZero, Legend, type Line } from "../ui/Chart";
import { clock, shownUnit } from "../ui/format";
import { Notice } from "../ui/Notice";
import { Card } from "../ui/Page";

const rawColumns = 500;
const rawLine: Line = { label: "Raw signal", colour: "muted", shape: "thin" };
const targetLine: Line = { label: "Target", colour: "ink", shape: "dashed" };
const lines: Line[] = [
  { label: "Envelope", colour: "accent", shape: "solid" },
  { label: "Tracked level", colour: "second", shape: "thin" },
  { label: "Threshold", colour: "warn", shape: "dotted" },
];

interface Props {
  session: LiveSession;
  channel: ChannelStatus;
  found: ChannelReport | undefined;
}

/** One channel as it happens: half a minute of envelope, and the last seconds of raw signal. */
export function LiveSignal({ session, channel, found }: Props) {
  const slow = useRef<uPlot>(null);
  const fast = useRef<uPlot>(null);
  const drawn = useRef("");
  const latest = useRef(found);
  latest.current = found;
  const trace = useLive(() => session.trace(channel));
  const current = useLive(() => isCurrent(activityOf(session, channel)));
  const grade = useLive(() => trace?.grade ?? "none");
  useNews(() => {
    const picture = `${trace?.seconds} ${channel.targetAmplitude} ${found?.contractions.length}`;
    if (trace && slow.current && picture !== drawn.current) {
      drawn.current = picture;
      const { envelope, level, threshold, seconds, raw } = trace;
      const times = envelope.latest().map((_, i) => seconds - (envelope.capacity - 1 - i) * stepSeconds);
      const target = times.map(() => channel.targetAmplitude);
      slow.current.setData([times, envelope.latest(), level.latest(), threshold.latest(), target]);
      fast.current?.setData(raw ? extremes(raw, channel.rate) : [[], []]);
    }
  });
  const unit = shownUnit(channel.unit);
  const advice = channel.advice ?? channel.unscored;
  return (
    <Card title={nameOf(channel, session.status)} beside={<Lamps grade={current ? grade : "none"} />}>
      {advice && <Notice tone="warn">{advice}</Notice>}
      <div class={current ? undefined : "stale"}>
        <Chart
          label="Envelope, tracked level and threshold over the last 30 seconds"
          height={220}
          lines={[...lines, targetLine]}
          x={(seconds) => (seconds < 0 ? "" : clock(seconds))}
          y={{ ...unit, range: fromZero }}
          adjust={shade(() => latest.current)}
          plot={slow}
        />
        <Chart
          label="Raw signal over the last 4 seconds"
          height={130}
          lines={[rawLine]}
          x={(seconds) => (seconds === 0 ? "now" : `${seconds} s`)}
          y={unit}
          plot={fast}
        />
      </div>
      <Legend lines={[...lines, ...(channel.targetAmplitude ? [targetLine] : []), rawLine, ...shadeKeys(found)]} />
    </Card>
  );
}

/** The least and greatest sample of each short stretch, which looks the same as all of them. */
function extremes(raw: Ring, rate: number): uPlot.AlignedData {
  const each = Math.ceil(raw.capacity / rawColumns);
  const times: number[] = [];
  const values: (number | null)[] = [];
  for (let newest = raw.capacity - each; newest >= 0; newest -= each) {
    let [least, most] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
    for (let age = newest; age < newest + each; age++) {
      [least, most] = [Math.min(least, raw.at(age)), Math.max(most, raw.at(age))];
    }

    times.push(-(newest + each / 2) / rate, -newest / rate);
    values.push(...(Number.isNaN(least) ? [null, null] : [least, most]));
  }

  return [times, values];
}
