import type { ComponentChildren } from "preact";
import { Action } from "./Action";

export interface Column<T> {
  head: string;
  cell: (row: T) => ComponentChildren;
  /** Figures stand to the right. So do buttons, whose heading only a screen reader needs. */
  kind?: "figure" | "buttons";
}

interface Props<T> {
  label: string;
  rows: readonly T[];
  keyOf: (row: T) => string | number;
  columns: (Column<T> | false)[];
  more?: () => Promise<void>;
}

export function Table<T>({ label, rows, keyOf, columns, more }: Props<T>) {
  const shown = columns.filter((column) => column !== false);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll a wide table.
    <section class="table" aria-label={label} tabIndex={0}>
      <table>
        <thead>
          <tr>
            {shown.map(({ head, kind }) => (
              <th key={head} scope="col" class={kind}>
                <span class={kind === "buttons" ? "unseen" : undefined}>{head}</span>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr key={keyOf(row)}>
              {shown.map(({ head, kind, cell }) => (
                <td key={head} class={kind}>
                  {cell(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {more && <Action run={more}>Show more</Action>}
    </section>
  );
}
