/** @import { Remark, Tasks } from "./worker.js" */

/** A worker that does one task at a time, and is replaced when it is too slow or has failed. */
export class Engine {
  /** @type {Worker | undefined} */
  #worker;
  /** @type {Promise<unknown>} */
  #queue = Promise.resolve();
  #seconds;

  /** @param {number} seconds How long a task may take. Loading, which `describe` awaits, has no limit. */
  constructor(seconds) {
    this.#seconds = seconds;
  }

  /**
   * Rejects with a {@link Remark}.
   * @template {keyof Tasks} Task
   * @param {Task} task
   * @param {Parameters<Tasks[Task]>} values
   * @returns {ReturnType<Tasks[Task]>}
   */
  ask(task, ...values) {
    const answer = this.#queue.then(async () => {
      if (!this.#worker) await this.#run("describe", []);
      return this.#run(task, values);
    });
    this.#queue = answer.catch(() => {});
    return /** @type {ReturnType<Tasks[Task]>} */ (answer);
  }

  /** @type {(task: keyof Tasks, values: unknown[]) => Promise<unknown>} */
  #run = (task, values) =>
    new Promise((resolve, reject) => {
      const worker = (this.#worker ??= new Worker(new URL("worker.js", import.meta.url), { type: "module" }));
      /** @param {{ result?: unknown, error?: Remark, isFatal?: boolean }} answer */
      const finish = ({ result, error, isFatal }) => {
        clearTimeout(timer);
        if (isFatal) {
          worker.terminate();
          this.#worker = undefined;
        }
        return error ? reject(error) : resolve(result);
      };
      /** @param {string} text */
      const abandon = (text) => finish({ error: { text }, isFatal: true });
      const tooSlow = `It took more than ${this.#seconds} seconds, and was stopped.`;
      const timer = task === "describe" ? undefined : setTimeout(abandon, this.#seconds * 1000, tooSlow);
      worker.onmessage = ({ data }) => finish(data);
      worker.onerror = () => abandon("The renderer could not be loaded.");
      worker.postMessage([task, values]);
    });
}
