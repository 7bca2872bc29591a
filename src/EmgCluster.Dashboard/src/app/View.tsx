import { Empty, Page } from "../ui/Page";
import { WardView } from "../ward/WardView";
import { type Route, to } from "./routes";

export function View({ route: { section, query } }: { route: Route }) {
  switch (section) {
    case "":
      return <WardView ward={query.get("ward") ?? ""} />;
    default:
      return (
        <Page title="Not found">
          <Empty title="There is no such page">
            <a href={to.ward()}>Go to the ward</a>
          </Empty>
        </Page>
      );
  }
}
