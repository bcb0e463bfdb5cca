/** Bytes that wait for the rest of their message. Adding to it costs only the bytes added, however many wait. */
export class ByteQueue {
  private store = new Uint8Array(4096);
  private start = 0;
  private end = 0;

  /** Valid until the next `add`. */
  get bytes(): Uint8Array {
    return this.store.subarray(this.start, this.end);
  }

  add(chunk: Uint8Array): void {
    if (this.end + chunk.length > this.store.length) {
      const { bytes } = this;
      const needed = 2 * (bytes.length + chunk.length);
      if (needed > this.store.length) this.store = new Uint8Array(needed);
      this.store.set(bytes);
      this.start = 0;
      this.end = bytes.length;
    }
    this.store.set(chunk, this.end);
    this.end += chunk.length;
  }

  drop(count: number): void {
    this.start = Math.min(this.end, this.start + count);
  }
}
