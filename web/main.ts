import { LIMITS } from "../base/limits.ts";
import { decodeText } from "../io/encoding.ts";
import { byId, notify, save, uniqueId } from "./dom.ts";
import { Engine } from "./engine.ts";
import { Gallery } from "./gallery.ts";
import { writeLink } from "./link.ts";
import { Navigation } from "./navigation.ts";
import { findFile, stemOf } from "./paths.ts";
import type { Attachment, Tasks, Work } from "./protocol.ts";
import { Workbench } from "./workbench.ts";

const CASE = /\.(ya?ml|json)$/i;
const GEOMETRY = /\.(msh|dxf|svg|png)$/i;
const TABS = ["results", "fit"];
const THEME = "galvafem.theme";

const bench = new Workbench((work) => navigation.keep(work));
const navigation = new Navigation((work) => bench.open(work));
const gallery = new Gallery(navigation);

const report = (error: Error): void => notify(error.message);

/** Runs a task in a worker that ends with it. */
async function once<Task extends keyof Tasks>(task: Task, ...inputs: Parameters<Tasks[Task]>) {
  const engine = new Engine();
  const outcome = await engine.call(task, ...inputs);
  engine.stop(undefined);
  if (outcome && "value" in outcome) return outcome.value;
  throw new Error(outcome?.problem.message);
}

async function usedFiles(work: Work, files: readonly Attachment[]): Promise<Attachment[]> {
  const needs = files.length > 0 ? await once("needs", work.text) : [];
  return files.filter((file) => needs?.some((path) => findFile(files, path) === file) ?? true);
}

function selectTab(chosen: string): void {
  for (const name of TABS) {
    Object.assign(byId(`tab-${name}`), { ariaSelected: String(name === chosen), tabIndex: name === chosen ? 0 : -1 });
    byId(`panel-${name}`).hidden = name !== chosen;
  }
}

async function copyIn(file: File): Promise<Attachment> {
  const limit = CASE.test(file.name) ? LIMITS.caseBytes : LIMITS.dataBytes;
  if (file.size > limit)
    throw new Error(`${file.name} is past the limit of ${limit / 2 ** 20} MiB. Use a smaller one.`);
  // A copy stays readable when the file is saved again.
  const bytes = await file.arrayBuffer().catch(() => {
    throw new Error(`${file.name} cannot be read. If it is a folder, open the files in it.`);
  });
  return { name: file.name, id: uniqueId(), blob: new Blob([bytes]) };
}

/** A case opens; a file that the case names joins it; another geometry starts a case; the rest is data to fit. */
async function openFiles(chosen: readonly File[]): Promise<void> {
  notify(undefined);
  gallery.close();
  const all = await Promise.all(chosen.map(copyIn));
  const [caseFile, ...otherCases] = all.filter(({ name }) => CASE.test(name));
  const files = all.filter(({ name }) => !CASE.test(name));
  if (caseFile) {
    const { text } = decodeText(new Uint8Array(await caseFile.blob.arrayBuffer()));
    navigation.openNew({ name: caseFile.name, text, files: [] });
  }
  const used = await usedFiles(bench.work, files);
  if (used.length > 0) bench.attach(used);
  const rest = files.filter((file) => !used.includes(file));
  const geometry = caseFile ? undefined : rest.find(({ name }) => GEOMETRY.test(name));
  if (geometry) {
    const text = await once("starter", geometry);
    navigation.openNew({ name: `${stemOf(geometry.name)}.yaml`, text, files: [geometry] });
  }
  const data = rest.find(({ name }) => !GEOMETRY.test(name));
  if (data) bench.fitting.load(data);
  selectTab(data ? "fit" : "results");
  const left = [...otherCases, ...rest.filter((file) => file !== geometry && file !== data)];
  if (left.length > 0) notify(`Not opened: ${left.map(({ name }) => name).join(", ")}. Open them one at a time.`);
}

async function share(): Promise<void> {
  const { work } = bench;
  const link =
    location.origin + location.pathname + (await writeLink({ ...work, files: await usedFiles(work, work.files) }));
  const box = byId<HTMLInputElement>("link");
  box.value = link;
  byId("share-local").hidden = !["localhost", "127.0.0.1"].includes(location.hostname);
  byId<HTMLDialogElement>("sharing").showModal();
  box.select();
  await copyLink();
}

async function copyLink(): Promise<void> {
  const { value } = byId<HTMLInputElement>("link");
  try {
    await navigator.clipboard.writeText(value);
    byId("share-status").textContent = `Copied (${value.length} characters).`;
  } catch {
    byId("share-status").textContent = "Select the link and copy it.";
  }
}

function wireFiles(): void {
  const picker = byId<HTMLInputElement>("picker");
  byId("open").onclick = byId("fit-open").onclick = () => picker.click();
  picker.onchange = () => {
    openFiles(Array.from(picker.files ?? [])).catch(report);
    picker.value = "";
  };
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    byId("drop").hidden = false;
  });
  addEventListener("dragleave", ({ relatedTarget }) => {
    byId("drop").hidden ||= relatedTarget === null;
  });
  addEventListener("drop", (event) => {
    byId("drop").hidden = true;
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    openFiles(Array.from(event.dataTransfer.files)).catch(report);
  });
}

function wireTheme(): void {
  const select = byId<HTMLSelectElement>("theme");
  const apply = (): void => {
    document.documentElement.style.colorScheme = select.value;
  };
  select.onchange = apply;
  try {
    select.value = localStorage.getItem(THEME) ?? select.value;
    select.addEventListener("change", () => localStorage.setItem(THEME, select.value));
  } catch {
    // Without storage the choice lasts until the page is left.
  }
  apply();
}

const saveCase = (): void => save(bench.work.name, bench.work.text, "application/yaml");

TABS.forEach((name, k) => {
  byId(`tab-${name}`).onclick = () => selectTab(name);
  byId(`tab-${name}`).onkeydown = ({ key }) => {
    if (key !== "ArrowLeft" && key !== "ArrowRight") return;
    selectTab(TABS[1 - k]);
    byId(`tab-${TABS[1 - k]}`).focus();
  };
});
addEventListener("keydown", (event) => {
  const action = event.key === "s" ? saveCase : event.key === "Enter" && (() => bench.solve());
  if (!action || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  action();
});
byId("browse").onclick = () => gallery.open();
byId("share").onclick = () => share().catch(report);
byId("copy").onclick = copyLink;
byId("save-case").onclick = saveCase;
byId("downloads").onclick = () => byId("downloads").hidePopover();
byId("dismiss").onclick = () => notify(undefined);
wireFiles();
wireTheme();

if (location.protocol === "file:") {
  notify('A browser does not start the solver from a folder. Run "galvafem serve", or put the folder on a web host.');
} else {
  void navigation.arrive().then((found) => (found ? undefined : gallery.open()));
}
