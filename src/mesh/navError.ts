/** Bad input. The message names the cause, and the call that threw has changed nothing. */
export class NavError extends Error {
  override readonly name = "NavError";
}
