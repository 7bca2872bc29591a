const known = new Map<string, string>();

export const darkScheme = matchMedia("(prefers-color-scheme: dark)");
darkScheme.addEventListener("change", () => known.clear());

/** One of the style sheet's colours, for a canvas. `opacity` is from 0 to 1. */
export function colour(name: string, opacity = 1): string {
  const value = known.get(name) ?? getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
  known.set(name, value);
  const alpha = Math.round(opacity * 255).toString(16);
  return value + alpha.padStart(2, "0");
}
