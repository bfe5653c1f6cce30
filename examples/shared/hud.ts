/** The page's panel of figures and its message line. The page supplies `#figures` and `#message`. */
export class Hud {
  private readonly figures = document.querySelector<HTMLElement>("#figures")!;
  private readonly message = document.querySelector<HTMLElement>("#message")!;
  private readonly values = new Map<string, HTMLElement>();
  private since: number | null = null;
  private frames = 0;

  /** Sets a figure, and adds its row the first time. */
  show(label: string, value: string): void {
    if (!this.values.has(label)) {
      const [term, definition] = [document.createElement("dt"), document.createElement("dd")];
      term.textContent = definition.dataset.figure = label;
      this.figures.append(term, definition);
      this.values.set(label, definition);
    }
    this.values.get(label)!.textContent = value;
  }

  /** Call it once a frame. It shows the mean time between frames, twice a second. */
  countFrame(): void {
    if (this.since === null) return void (this.since = performance.now());
    const elapsed = performance.now() - this.since;
    this.frames++;
    if (elapsed < 500) return;
    this.show("Frame", `${(elapsed / this.frames).toFixed(1)} ms`);
    this.since += elapsed;
    this.frames = 0;
  }

  /** An empty text hides the line. */
  say(text: string): void {
    this.message.textContent = text;
    this.message.className = "panel";
  }

  /** Shows a bar under the message, until the next message. */
  showProgress(share: number): void {
    const bar = this.message.querySelector("progress") ?? this.message.appendChild(document.createElement("progress"));
    bar.ariaLabel = "Baking";
    bar.value = share;
  }

  complain(subject: string, error: unknown): void {
    this.message.textContent = `${subject} ${error instanceof Error ? error.message : String(error)}`;
    this.message.className = "panel error";
  }
}

/** Hands over each file that is dropped on the page, or chosen with its file input. */
export function onFile(receive: (file: File) => void): void {
  const showTarget = (shown: boolean) => document.body.classList.toggle("dropping", shown);
  addEventListener("dragover", (event) => {
    event.preventDefault();
    showTarget(true);
  });
  addEventListener("dragleave", () => showTarget(false));
  addEventListener("drop", (event) => {
    event.preventDefault();
    showTarget(false);
    if (event.dataTransfer?.files[0]) receive(event.dataTransfer.files[0]);
  });
  const input = document.querySelector<HTMLInputElement>("input[type=file]");
  input?.addEventListener("change", () => {
    if (input.files?.[0]) receive(input.files[0]);
    input.value = "";
  });
}
