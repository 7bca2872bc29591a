import type { Side } from "../api/sessions";

export interface Step {
  kind: "rest" | "effort";
  seconds: number;
  instruction: string;
}

export interface Calibration {
  state: "recording" | "finished";
  steps: Step[];
  channels: CalibratedChannel[];
}

export interface CalibratedChannel {
  device: string;
  channel: string;
  muscle: string | null;
  side: Side | null;
  unit: string | null;
  mvc: number | null;
  spreadPercent: number | null;
  efforts: { peakAmplitude: number }[];
  reasonsToRepeat: string[];
}
