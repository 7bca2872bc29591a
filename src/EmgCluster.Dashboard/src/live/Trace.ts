import type { ChannelTick, Grade } from "../api/sessions";
import { Ring } from "./Ring";

/** The time between two values of an envelope. */
export const stepSeconds = 0.04;
const steps = 30 / stepSeconds;
const effortSteps = 15;
const rawSeconds = 4;

/** One channel's last half minute. */
export class Trace {
  readonly envelope = new Ring(steps);
  readonly level = new Ring(steps);
  readonly threshold = new Ring(steps);
  /** Only the session whose signal is watched has raw samples. */
  raw?: Ring;
  /** The time of the newest value, from the first sample of its track. */
  seconds = 0;
  grade: Grade = "none";
  /** When the contraction under way began; undefined at rest. */
  activeSince?: number;
  /** The highest envelope of the contraction under way. */
  peak = 0;
  private engaged = false;

  add(tick: ChannelTick, seconds: number, rate: number | undefined): void {
    // Ticks and envelope steps do not end together, so a step or two of difference is no hole.
    const missed = Math.round((seconds - this.seconds) / stepSeconds) - tick.envelope.length;
    const hole = missed < -2 ? steps : missed > 2 ? missed : 0;
    for (const ring of [this.envelope, this.level, this.threshold]) {
      ring.push(Number.NaN, hole);
    }

    for (const value of tick.envelope) {
      this.envelope.push(value);
    }

    this.level.push(tick.level, tick.envelope.length);
    this.threshold.push(tick.threshold, tick.envelope.length);
    this.addSamples(tick, seconds, rate);
    const active = tick.state === "active" || tick.state === "offset";
    this.activeSince = active ? ((hole ? undefined : this.activeSince) ?? this.riseAt(seconds, tick)) : undefined;
    this.peak = active ? Math.max(this.peak, ...tick.envelope) : 0;
    this.seconds = seconds;
    this.grade = tick.grade;
    this.engaged = tick.state === "onset" || tick.state === "active";
  }

  /** The envelope's latest peak. Targets and the MVC are peaks too, so a mean would ask for more than was prescribed. */
  get effort(): number {
    return this.envelope.max(this.engaged ? effortSteps : 2);
  }

  // The detector confirms a contraction a little after it began.
  private riseAt(seconds: number, tick: ChannelTick): number {
    let age = 0;
    while (age < steps && this.envelope.at(age) > tick.threshold) {
      age++;
    }

    return seconds - age * stepSeconds;
  }

  private addSamples({ samples }: ChannelTick, seconds: number, rate: number | undefined): void {
    if (!samples || !rate) {
      return;
    }

    this.raw ??= new Ring(Math.round(rawSeconds * rate));
    this.raw.push(Number.NaN, Math.round((seconds - this.seconds) * rate) - samples.length);
    for (const sample of samples) {
      this.raw.push(sample ?? Number.NaN);
    }
  }
}
