import { useMemo, useState } from "preact/hooks";
import type uPlot from "uplot";
import type { SessionStatus } from "../api/sessions";
import { inUse, muscleName } from "../session/channels";
import { Chart, fromZero, Legend, type Line } from "../ui/Chart";
import { Choice } from "../ui/Field";
import { shownUnit } from "../ui/format";
import { Card } from "../ui/Page";

const shortDay = new Intl.DateTimeFormat(undefined, { day: "numeric", month: "short" });
const goodLines: Line[] = [
  { label: "Prescribed", colour: "muted", shape: "hollow" },
  { label: "Good", colour: "good", shape: "bar" },
];
const strengthLines: Line[] = [
  { label: "Mean peak of the contractions", colour: "accent", shape: "marked" },
  { label: "MVC", colour: "ink", shape: "dashed" },
];

/** Session by session, oldest on the left. `sessions` has the newest first. */
export function ProgressCharts({ sessions }: { sessions: SessionStatus[] }) {
  const muscles = [
    ...new Set(sessions.flatMap((one) => inUse(one).map((channel) => muscleName(channel, channel.name)))),
  ];
  const [muscle = muscles[0], setMuscle] = useState<string>();
  const { ordered, good, strength, unit } = useMemo(() => {
    const ordered = sessions.toReversed();
    const places = ordered.map((_, i) => i);
    const channels = ordered.map((one) => inUse(one).find((channel) => muscleName(channel, channel.name) === muscle));
    const unit = shownUnit(channels.findLast(Boolean)?.unit ?? null).name;

    // Amplitudes in a unit that does not convert to the latest cannot be compared.
    const amplitudes = (figure: "meanPeakAmplitude" | "mvc") =>
      channels.map((channel) => {
        const { name, factor } = shownUnit(channel?.unit ?? null);
        return channel?.[figure] && name === unit ? channel[figure] * factor : null;
      });
    const counts = (figure: "prescribed" | "good") => ordered.map(({ progress }) => progress?.[figure] ?? null);
    const good: uPlot.AlignedData = [places, counts("prescribed"), counts("good")];
    const strength: uPlot.AlignedData = [places, amplitudes("meanPeakAmplitude"), amplitudes("mvc")];
    return { ordered, good, strength, unit };
  }, [sessions, muscle]);
  const x = (i: number) => (ordered[i] ? shortDay.format(new Date(ordered[i].openedAt)) : "");
  const chart = { height: 200, counted: true, x };
  return (
    <div class="columns">
      {sessions.some(({ progress }) => progress) && (
        <Card title="Good repetitions">
          <Chart
            {...chart}
            label="Good and prescribed repetitions in each session"
            lines={goodLines}
            y={{ name: "Repetitions", range: fromZero, whole: true }}
            data={good}
          />
          <Legend lines={goodLines} />
        </Card>
      )}
      {muscle && (
        <Card
          title="Muscle activity"
          beside={
            <Choice label="Muscle" value={muscle} options={muscles.map((name) => [name, name])} onChoose={setMuscle} />
          }
        >
          <Chart
            {...chart}
            key={unit}
            label={`Amplitude of ${muscle} in each session`}
            lines={strengthLines}
            y={{ name: unit, range: fromZero }}
            data={strength}
          />
          <Legend lines={strengthLines} />
          <p class="muted small">Amplitude also depends on where the electrodes were placed that day.</p>
        </Card>
      )}
    </div>
  );
}
