/** Something that happens at a time. It can be queued again once it has run. */
export abstract class Task {
  dueUs = 0;
  next: Task | null = null;
  abstract run(): void;
}

class Timer extends Task {
  constructor(private readonly action: () => void) {
    super();
  }

  run(): void {
    this.action();
  }
}

/**
 * A list of tasks in time order, short because each line has its own. Tasks due at the same time
 * run in the order queued. Times are whole microseconds since `startUs`.
 */
export class Scheduler {
  nowUs = 0;
  private first: Task | null = null;

  constructor(readonly startUs: number) {}

  get unixUs(): number {
    return this.startUs + this.nowUs;
  }

  get nextDueUs(): number {
    return this.first?.dueUs ?? Infinity;
  }

  at(dueUs: number, task: Task): void {
    task.dueUs = dueUs;
    let before = this.first;
    if (before === null || before.dueUs > dueUs) {
      task.next = before;
      this.first = task;
      return;
    }
    while (before.next !== null && before.next.dueUs <= dueUs) before = before.next;
    task.next = before.next;
    before.next = task;
  }

  afterMs(delayMs: number, action: () => void): void {
    this.at(this.nowUs + Math.round(delayMs * 1000), new Timer(action));
  }

  /** Runs every task that is due before `untilUs`. */
  runUntil(untilUs: number): void {
    for (let task = this.first; task !== null && task.dueUs < untilUs; task = this.first) {
      this.first = task.next;
      task.next = null;
      this.nowUs = task.dueUs;
      task.run();
    }
    this.nowUs = untilUs;
  }
}
