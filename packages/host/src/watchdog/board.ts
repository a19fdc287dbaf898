/** The indexes of `SharedBoard.cells`. `work` and `call` hold the number of a slot, or 0 for none. */
export const CELLS = { beats: 0, work: 1, call: 2 };
const SLOTS = 256;
const SLOT_BYTES = 1024;

/** The memory that the watchdog's thread reads. Each slot of `texts` holds UTF-8, ended by a zero. */
export interface SharedBoard {
  cells: Int32Array;
  texts: Uint8Array;
  slotBytes: number;
}

/** A text that can be shown on the board, and the slot that it was last written to. */
export interface Note {
  readonly text: string;
  slot: number;
  /** Tells whether the slot still holds this note. */
  stamp: number;
}

export function noteOf(text: string): Note {
  return { text, slot: 0, stamp: -1 };
}

/**
 * Shows the watchdog's thread what the main thread is doing, which cannot be asked while it is in a native call.
 * Showing a recent note again costs one store.
 */
export class Board {
  readonly shared: SharedBoard = {
    cells: new Int32Array(new SharedArrayBuffer(Object.keys(CELLS).length * Int32Array.BYTES_PER_ELEMENT)),
    texts: new Uint8Array(new SharedArrayBuffer((SLOTS + 1) * SLOT_BYTES)),
    slotBytes: SLOT_BYTES,
  };
  private readonly texts = Buffer.from(this.shared.texts.buffer);
  private written = 0;

  beat(): void {
    Atomics.add(this.shared.cells, CELLS.beats, 1);
  }

  show(cell: number, note: Note | undefined): void {
    // A slot is left early, so that the note in one cell is not overwritten by the next one for the other cell.
    if (note && (note.stamp < 0 || this.written - note.stamp > SLOTS / 2)) this.write(note);
    this.shared.cells[cell] = note ? note.slot : 0;
  }

  private write(note: Note): void {
    note.stamp = this.written++;
    note.slot = (note.stamp % SLOTS) + 1;
    const start = note.slot * SLOT_BYTES;
    this.texts[start + this.texts.write(note.text, start, SLOT_BYTES - 1)] = 0;
  }
}
