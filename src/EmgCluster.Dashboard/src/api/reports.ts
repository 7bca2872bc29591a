import type { Grade, Quality, Trend } from "./sessions";

export interface Report {
  methods: string;
  notes: string[];
  channels: ChannelReport[];
}

export interface Span {
  startSeconds: number;
  endSeconds: number;
}

export interface ChannelReport {
  name: string;
  unit: string | null;
  rate: number;
  sampleCount: number;
  contractionCount: number;
  goodCount: number;
  /** Both are null when there was no target to judge by. */
  mvcCount: number | null;
  durationCount: number | null;
  quality: { quality: Quality; isBad: boolean; advice: string | null };
  workRest: { secondsUnderTension: number; workRestRatio: number | null };
  notes: string[];
  contractions: Contraction[];
  artifacts: (Span & { kind: string })[];
  fatigue: { trend: Trend; reason: string | null; sets: RepetitionSet[]; alerts: { message: string }[] };
}

export interface Contraction extends Span {
  minor: boolean;
  /** It was an effort of a calibration. */
  calibration?: boolean;
  durationSeconds: number;
  peakAmplitude: number;
  medianFrequencyHz: number | null;
  grade: Grade;
  mvcPercent: number | null;
  meetsMvc: boolean | null;
  meetsDuration: boolean | null;
  isGood: boolean;
}

export const isCounted = ({ minor, calibration }: Contraction) => !minor && !calibration;

export interface RepetitionSet extends Span {
  minor: boolean;
  trend: { startHz: number | null; endHz: number | null; changePercent: number | null };
  repetitions: (Span & { medianFrequencyHz: number | null })[];
}
