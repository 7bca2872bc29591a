/** The latest values of a series, in fixed memory. A value that is not known is NaN. */
export class Ring {
  private readonly values: Float32Array;
  private head = 0;

  constructor(readonly capacity: number) {
    this.values = new Float32Array(capacity).fill(Number.NaN);
  }

  push(value: number, times = 1): void {
    for (let i = Math.min(times, this.capacity); i > 0; i--) {
      this.values[this.head] = value;
      this.head = (this.head + 1) % this.capacity;
    }
  }

  /** Age 0 is the newest value. */
  at(age: number): number {
    return this.values[this.head - 1 - age + (age < this.head ? 0 : this.capacity)] ?? Number.NaN;
  }

  /** The largest of the newest `count` values, or zero. */
  max(count = this.capacity): number {
    let most = 0;
    for (let age = 0; age < count; age++) {
      most = Math.max(most, this.at(age) || 0);
    }

    return most;
  }

  /** The newest `count` values, oldest first, with null for a gap, as a chart takes them. */
  latest(count = this.capacity): (number | null)[] {
    return Array.from({ length: count }, (_, i) => {
      const value = this.at(count - 1 - i);
      return Number.isNaN(value) ? null : value;
    });
  }
}
