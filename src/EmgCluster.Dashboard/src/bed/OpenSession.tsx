import type { ComponentChildren } from "preact";
import { useEffect } from "preact/hooks";
import { useDirectory } from "../api/directory";
import { path } from "../api/http";
import type { SessionStatus } from "../api/sessions";
import { useQuery } from "../api/useQuery";
import { to } from "../app/routes";
import type { LiveSession } from "../live/LiveSession";
import { live } from "../live/LiveStore";
import { useLive } from "../live/useLive";
import { Count } from "../session/Count";
import { leadOf } from "../session/channels";
import { Empty, Loaded, Page } from "../ui/Page";

/** Shows a session's live view while it is open, and afterwards the way to its review. */
export function OpenSession({ id, children }: { id: string; children: (session: LiveSession) => ComponentChildren }) {
  const stored = useQuery<SessionStatus>(path`api/sessions/${id}`);
  useEffect(() => stored.data && live.take([stored.data]), [stored.data]);
  const status = useLive(() => live.find(id)?.status) ?? stored.data;
  const session = live.find(id);
  if (status?.state === "closed") {
    return <Ended status={status} />;
  }

  return session ? (
    children(session)
  ) : (
    <Page title="Session" back={{ href: to.ward(), text: "Back to the ward" }}>
      <Loaded query={stored}>{() => null}</Loaded>
    </Page>
  );
}

function Ended({ status }: { status: SessionStatus }) {
  return (
    <Page title={useDirectory().placeOf(status)} back={{ href: to.ward(), text: "Back to the ward" }}>
      <Empty title="This session has ended">
        <Count status={status} lead={leadOf(status)} />
        <a class="button primary" href={to.review(status.id)}>
          Review the session
        </a>
      </Empty>
    </Page>
  );
}
