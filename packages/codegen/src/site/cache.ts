const KEY_PREFIX = "scan:";

interface Slot {
  input: Buffer;
  context: string;
  value: unknown;
}

/** Remembers work between scans. It compares contents, since two saves can share a modification time. */
export class ScanCache {
  readonly #slots: Map<string, unknown> | undefined;
  readonly #used = new Set<string>();

  constructor(slots: Map<string, unknown> | undefined) {
    this.#slots = slots;
  }

  /** `context` spells out whatever else than `input` the value depends on. */
  remember<Value>(source: string, input: Buffer, context: string, compute: () => Value): Value {
    const key = KEY_PREFIX + source;
    this.#used.add(key);
    const slot = this.#slots?.get(key) as Slot | undefined;
    if (slot?.context === context && slot.input.equals(input)) return slot.value as Value;
    const value = compute();
    this.#slots?.set(key, { input, context, value } satisfies Slot);
    return value;
  }

  /** Drops the files that this scan did not meet. */
  prune(): void {
    for (const key of this.#slots?.keys() ?? []) {
      if (key.startsWith(KEY_PREFIX) && !this.#used.has(key)) this.#slots?.delete(key);
    }
  }
}
