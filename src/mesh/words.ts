/** One buffer of 32-bit words, seen as integers and as floats. */
export class Words {
  readonly ints: Int32Array;
  readonly floats: Float32Array;

  constructor(content: number | Int32Array) {
    this.ints = typeof content === "number" ? new Int32Array(content) : content;
    this.floats = new Float32Array(this.ints.buffer, this.ints.byteOffset, this.ints.length);
  }
}
