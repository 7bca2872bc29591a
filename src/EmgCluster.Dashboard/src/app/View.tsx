import { AuditView } from "../access/AuditView";
import { BedView } from "../bed/BedView";
import { OpenSession } from "../bed/OpenSession";
import { CalibrationView } from "../calibration/CalibrationView";
import { FeedbackView } from "../feedback/FeedbackView";
import { PeopleView } from "../people/PeopleView";
import { PersonView } from "../people/PersonView";
import { ReviewView } from "../review/ReviewView";
import { SessionsView } from "../review/SessionsView";
import { SetupView } from "../setup/SetupView";
import { Empty, Page } from "../ui/Page";
import { WardView } from "../ward/WardView";
import { type Route, to } from "./routes";

export function View({ route: { section, id, view, query } }: { route: Route }) {
  switch (section) {
    case "":
      return <WardView ward={query.get("ward") ?? ""} />;
    case "live": {
      const Shown = view === "feedback" ? FeedbackView : view === "calibration" ? CalibrationView : BedView;
      return id ? <OpenSession id={id}>{(session) => <Shown session={session} />}</OpenSession> : <NotFound />;
    }
    case "sessions":
      return id ? <ReviewView id={id} analysis={query.get("analysis") ?? ""} /> : <SessionsView />;
    case "people":
      return id ? <PersonView code={id} /> : <PeopleView />;
    case "setup":
      return <SetupView />;
    case "audit":
      return <AuditView />;
    default:
      return <NotFound />;
  }
}

function NotFound() {
  return (
    <Page title="Not found">
      <Empty title="There is no such page">
        <a href={to.ward()}>Go to the ward</a>
      </Empty>
    </Page>
  );
}
