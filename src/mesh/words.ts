/** One buffer of 32-bit words, seen as integers and as floats. */
export class Words {
  readonly ints: Int32Array;
  readonly floats: Float32Array;

  /** @param layer For a table of triangles that several layers share: which twin of a fork holds. */
  constructor(
    content: number | Int32Array,
    readonly layer = 0,
  ) {
    this.ints = typeof content === "number" ? new Int32Array(content) : content;
    this.floats = new Float32Array(this.ints.buffer, this.ints.byteOffset, this.ints.length);
  }
}
