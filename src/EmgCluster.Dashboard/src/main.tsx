import "./style/base.css";
import "./style/controls.css";
import "./style/page.css";
import { render } from "preact";
import { App } from "./app/App";

render(<App />, document.body);
