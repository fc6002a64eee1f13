import type { Outcome, Reply, Request, Tasks } from "./protocol.ts";

export type ResultOf<Task extends keyof Tasks> = Outcome<ReturnType<Tasks[Task]>>;

/** A new worker starts cold, so an outdated task is given this long to finish before it is stopped. */
const PATIENCE_MS = 1500;

/** A worker, started on demand. Its tasks never reject: they give a value, a problem or, if cancelled, undefined. */
export class Engine {
  onProgress: (progress: string) => void = () => undefined;
  private worker: Worker | undefined;
  private readonly waiting = new Map<number, (outcome: Outcome<unknown> | undefined) => void>();
  private count = 0;
  private next: (() => Promise<void>) | undefined;
  private startedAt: number | undefined;
  private deadline: ReturnType<typeof setTimeout> | undefined;

  get busy(): boolean {
    return this.waiting.size > 0;
  }

  call<Task extends keyof Tasks>(task: Task, ...inputs: Parameters<Tasks[Task]>): Promise<ResultOf<Task> | undefined> {
    const request: Request = { id: this.count++, task, inputs };
    this.worker ??= this.start();
    this.worker.postMessage(request);
    return new Promise((resolve) => {
      this.waiting.set(request.id, (outcome) => resolve(outcome as ResultOf<Task> | undefined));
    });
  }

  /** Runs a job after the one under way, in place of any that is waiting. */
  latest(job: () => Promise<void>): void {
    this.next = job;
    if (this.startedAt === undefined) void this.drain();
    else this.deadline ??= setTimeout(() => this.stop(undefined), this.startedAt + PATIENCE_MS - performance.now());
  }

  /** Cancels the task by terminating the worker, because a busy worker cannot receive a message. */
  cancel(): void {
    this.next = undefined;
    if (this.busy) this.stop(undefined);
  }

  stop(outcome: Outcome<never> | undefined): void {
    this.worker?.terminate();
    this.worker = undefined;
    for (const settle of this.waiting.values()) settle(outcome);
    this.waiting.clear();
  }

  private async drain(): Promise<void> {
    for (let job = this.next; job; job = this.next) {
      this.next = undefined;
      this.startedAt = performance.now();
      try {
        await job();
      } finally {
        clearTimeout(this.deadline);
        this.deadline = this.startedAt = undefined;
      }
    }
  }

  private start(): Worker {
    const worker = new Worker("worker.js");
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      const settle = this.waiting.get(data.id);
      if (!settle) return;
      if ("progress" in data) return this.onProgress(data.progress);
      this.waiting.delete(data.id);
      settle(data);
    };
    worker.onerror = ({ message }) => {
      const cause = message ? `The solver stopped (${message}).` : "The solver could not be loaded.";
      this.stop({ problem: { message: `${cause} Check that the page's server is running, and reload.` } });
    };
    return worker;
  }
}

/** Runs a task in a worker that ends with it. Rejects with the message of the task's problem. */
export async function runOnce<Task extends keyof Tasks>(
  task: Task,
  ...inputs: Parameters<Tasks[Task]>
): Promise<ReturnType<Tasks[Task]>> {
  const engine = new Engine();
  const outcome = await engine.call(task, ...inputs);
  engine.stop(undefined);
  if (outcome && "value" in outcome) return outcome.value;
  throw new Error(outcome?.problem.message);
}
