import type { ChannelStatus, DeviceTick, SessionStatus } from "../api/sessions";
import { Trace } from "./Trace";

/** A device that has sent nothing for this long is shown as stale. */
const staleMs = 3000;

/** A session's totals, and the recent signal of its channels. */
export class LiveSession {
  private readonly devices = new Map<string, { heardAt: number; traces: Map<string, Trace> }>();
  private readonly knownAt = performance.now();

  constructor(public status: SessionStatus) {}

  add(tick: DeviceTick): void {
    const traces = this.devices.get(tick.device)?.traces ?? new Map<string, Trace>();
    this.devices.set(tick.device, { heardAt: performance.now(), traces });
    const rate = this.status.channels.find((channel) => channel.device === tick.device)?.rate;
    for (const channel of tick.channels) {
      const trace = traces.get(channel.name) ?? new Trace();
      traces.set(channel.name, trace);
      trace.add(channel, tick.seconds, rate);
    }
  }

  trace(channel: ChannelStatus | undefined): Trace | undefined {
    return channel && this.devices.get(channel.device)?.traces.get(channel.name);
  }

  /** Whether nothing has been heard of late from this channel's device. */
  isStale(channel: ChannelStatus): boolean {
    return performance.now() - (this.devices.get(channel.device)?.heardAt ?? this.knownAt) > staleMs;
  }
}
