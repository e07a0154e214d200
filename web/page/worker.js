// Runs the WebAssembly away from the page, which can then end a scene that takes too long.
import load, { Note, Painter, Show, Study } from "./fixfn_web.js";

/** @typedef {{ text: string, line?: number, column?: number }} Remark */
/** @typedef {"gpu" | "cpu" | "difference"} View */
/** @typedef {{ demo: number, time: number, isOn: boolean, right: number, down: number, width: number }} Pose */
/** @typedef {typeof tasks} Tasks */

/** More than a person reads, and less than would slow the page. */
const MOST = { notes: 50, modules: 16 };

const painter = load().then(() => Painter.open());
/** @type {Show | undefined} */
let show;

/** @type {(note: Note) => Remark} */
const plain = ({ text, line, column }) => ({ text, line, column });

/** @type {(notes: Note[]) => Remark[]} */
const lastOf = (notes) => [
  ...(notes.length > MOST.notes ? [{ text: `${notes.length - MOST.notes} earlier ones are left out.` }] : []),
  ...notes.slice(-MOST.notes).map(plain),
];

/**
 * @template T
 * @param {Uint8Array} scene
 * @param {(study: Study) => T | Promise<T>} use
 * @returns {Promise<T>}
 */
async function studying(scene, use) {
  const study = new Study(scene);
  try {
    return await use(study);
  } finally {
    study.free();
  }
}

const tasks = {
  /** @type {() => Promise<{ hasGpu: boolean, demos: string[] }>} */
  describe: async () => ({ hasGpu: (await painter).hasGpu, demos: Show.names() }),

  /** @type {(pose: Pose) => Promise<{ picture: ImageData, caption: string[] }>} */
  async show({ demo, time, isOn, right, down, width }) {
    show ??= new Show();
    show.pose(demo, time, isOn, right, down);
    return { picture: await show.draw(await painter, width, (width * 5) / 8), caption: show.caption() };
  },

  /** @type {(scene: Uint8Array, view: View) => Promise<{ picture: ImageData, caption: string, warnings: Remark[], wgsl: string }>} */
  draw: (scene, view) =>
    studying(scene, async (study) => {
      const { picture, caption } = await study.draw(await painter, view);
      const modules = study.wgsl().map((text, index, all) => `// Module ${index + 1} of ${all.length}\n\n${text}`);
      return { picture, caption, warnings: lastOf(study.warnings()), wgsl: modules.slice(0, MOST.modules).join("\n") };
    }),

  /** @type {(scene: Uint8Array, x: number, y: number) => Promise<Remark[]>} */
  explain: (scene, x, y) => studying(scene, (study) => lastOf(study.explain(x, y))),

  /** @type {(scene: Uint8Array) => Promise<string[]>} */
  expectedImages: (scene) => studying(scene, (study) => study.expectedImages()),

  /** @type {(scene: Uint8Array, files: Map<string, Uint8Array>) => Promise<string[]>} */
  check: (scene, files) => studying(scene, async (study) => study.check(await painter, files)),
};

onmessage = async (/** @type {MessageEvent<[keyof Tasks, unknown[]]>} */ { data: [task, values] }) => {
  try {
    await painter;
    postMessage({ result: await Reflect.apply(tasks[task], null, values) });
  } catch (error) {
    // Anything but a note leaves the module in doubt: it may have run out of memory.
    const isFatal = !(error instanceof Note);
    postMessage({ isFatal, error: isFatal ? { text: `The renderer stopped. ${error}` } : plain(error) });
  }
};
