import type { Prescription } from "../api/sessions";
import { Field } from "../ui/Field";

export const usualPrescription: Prescription = { sets: 3, repetitions: 10, mvcPercent: 50, holdSeconds: 2 };

interface Props {
  value: Prescription | null;
  onChange: (value: Prescription | null) => void;
}

/** The fields keep what is typed in them. Give this a new key to show another prescription. */
export function PrescriptionFields({ value, onChange }: Props) {
  const field = (name: keyof Prescription) => ({
    type: "number" as const,
    defaultValue: value?.[name] ?? "",
    onInput: ({ currentTarget: { value: text } }: { currentTarget: HTMLInputElement }) =>
      value && onChange({ ...value, [name]: text === "" ? null : Number(text) }),
  });
  return (
    <fieldset class="stack">
      <legend>Prescription</legend>
      <label class="tick">
        <input type="checkbox" checked={!!value} onChange={() => onChange(value ? null : usualPrescription)} />
        Score the session against a prescription
      </label>
      {value && (
        <div class="fields">
          <Field label="Sets" required min={1} {...field("sets")} />
          <Field label="Repetitions" hint="In each set" required min={1} {...field("repetitions")} />
          <Field
            label="Effort, % MVC"
            hint="Needs a calibration"
            min={1}
            max={100}
            step="any"
            {...field("mvcPercent")}
          />
          <Field label="Hold, seconds" hint="Empty for any length" min={0.1} step="any" {...field("holdSeconds")} />
        </div>
      )}
    </fieldset>
  );
}
