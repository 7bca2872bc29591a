import { install } from "./packages.js";

await install({ tools: true });
