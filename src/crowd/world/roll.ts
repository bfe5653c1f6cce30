/** The handles of one kind in a world, in the order in which they came, each with its part of a bake's contents. */
export class Roll<Member, Part> {
  private readonly members = new Map<Member, Part>();
  private list: readonly Part[] | null = null;

  constructor(
    readonly noun: string,
    private readonly listener: { noteChange(member: Member): void },
  ) {}

  /** A new list. */
  get handles(): Member[] {
    return [...this.members.keys()];
  }

  /** The very same list until something changes, by which a re-bake knows what it can skip. */
  get parts(): readonly Part[] {
    return (this.list ??= Object.freeze([...this.members.values()]));
  }

  /** Starts from what a field holds already. */
  fill(parts: readonly Part[], handleOf: (part: Part) => Member): void {
    for (const part of parts) this.members.set(handleOf(part), part);
    this.list = parts;
  }

  has(member: Member): boolean {
    return this.members.has(member);
  }

  /** Adds a handle, or gives it a new part. */
  put(member: Member, part: Part): Member {
    this.members.set(member, part);
    this.noteChange(member);
    return member;
  }

  remove(member: Member): void {
    if (this.members.delete(member)) this.noteChange(member);
  }

  /** Tells nobody. */
  clear(): void {
    this.members.clear();
    this.list = null;
  }

  private noteChange(member: Member): void {
    this.list = null;
    this.listener.noteChange(member);
  }
}
