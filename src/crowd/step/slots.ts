/** The first `count` of some slots, in rising order. */
export class Slots {
  slots = new Int32Array(0);
  count = 0;
}
