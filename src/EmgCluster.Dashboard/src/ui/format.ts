/** What stands in for a figure that is not known. */
export const unknown = "–";

type Figure = number | null | undefined;

export const threeDigits = new Intl.NumberFormat(undefined, { maximumSignificantDigits: 3 });
const dayAndTime = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });
const dayAlone = new Intl.DateTimeFormat(undefined, { dateStyle: "medium" });
const timeAlone = new Intl.DateTimeFormat(undefined, { timeStyle: "short" });

export const dateTime = (at: string) => dayAndTime.format(new Date(at));
export const day = (at: string) => dayAlone.format(new Date(at));
export const timeOfDay = (at: string) => timeAlone.format(new Date(at));

export const plural = (count: number, noun: string) => `${count} ${noun}${count === 1 ? "" : "s"}`;
export const capital = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

/** The parts that are there, on one line. */
export const dotted = (...parts: (string | false | null | undefined)[]) => parts.filter(Boolean).join(" · ");

export function fixed(value: Figure, digits = 0, suffix = ""): string {
  const options = { minimumFractionDigits: digits, maximumFractionDigits: digits };
  return typeof value === "number" ? value.toLocaleString(undefined, options) + suffix : unknown;
}

/** Such as 2.0 : 1 or 1 : 3.5. */
export function ratio(value: Figure): string {
  return value && value < 1 ? `1 : ${fixed(1 / value, 1)}` : fixed(value, 1, " : 1");
}

/** Such as 42 s, 3 min 5 s or 1 h 2 min. */
export function duration(seconds: Figure): string {
  if (typeof seconds !== "number") {
    return unknown;
  }

  const whole = Math.round(seconds);
  const minutes = Math.floor(whole / 60);
  if (minutes >= 60) {
    return `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
  }

  return minutes > 0 ? `${minutes} min ${whole % 60} s` : `${whole} s`;
}

/** A place in a recording, such as 2:05.25. */
export function clock(seconds: number, digits = 0): string {
  const rounded = Number(seconds.toFixed(digits));
  const rest = (rounded % 60).toFixed(digits).padStart(digits ? digits + 3 : 2, "0");
  return `${Math.floor(rounded / 60)}:${rest}`;
}

const microvolts = new Map([
  ["V", 1e6],
  ["mV", 1e3],
  ["uV", 1],
  ["µV", 1],
]);

/** Voltages are all shown in microvolts, so that beds compare. Any other unit stays as it is. */
export function shownUnit(unit: string | null): { name: string; factor: number } {
  const factor = microvolts.get(unit ?? "");
  return factor ? { name: "µV", factor } : { name: unit ?? "", factor: 1 };
}

export function amplitude(value: Figure, unit: string | null): string {
  const { name, factor } = shownUnit(unit);
  return typeof value === "number" ? `${threeDigits.format(value * factor)} ${name}`.trim() : unknown;
}
