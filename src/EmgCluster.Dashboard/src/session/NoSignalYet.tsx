import type { SessionStatus } from "../api/sessions";
import { Empty } from "../ui/Page";

export function NoSignalYet({ status }: { status: SessionStatus }) {
  return (
    <Empty title="Waiting for the signal">
      <p>Nothing has come from {status.devices.join(", ")} yet. Check that it is on, and its gateway is running.</p>
    </Empty>
  );
}
