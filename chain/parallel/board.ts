const [FREE, RUNNING, FINISHED] = [0, 1, 2];

/** Who has which of a job's tasks, in shared memory: a word for each, and a last one that stops the workers. */
export class Board {
  private readonly words: Int32Array;

  constructor(readonly memory: SharedArrayBuffer) {
    this.words = new Int32Array(memory);
  }

  static of(tasks: number): Board {
    return new Board(new SharedArrayBuffer(4 * (tasks + 1)));
  }

  get stopped(): boolean {
    return Atomics.load(this.words, this.words.length - 1) === 1;
  }

  set stopped(value: boolean) {
    Atomics.store(this.words, this.words.length - 1, Number(value));
  }

  claim(index: number): boolean {
    return Atomics.compareExchange(this.words, index, FREE, RUNNING) === FREE;
  }

  finish(index: number): void {
    Atomics.store(this.words, index, FINISHED);
    Atomics.notify(this.words, index);
  }

  wait(index: number, milliseconds: number): void {
    Atomics.wait(this.words, index, RUNNING, milliseconds);
  }
}
