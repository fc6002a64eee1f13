/**
 * Times the disk's sliders in Chromium, from the input event until the new figures are in the page and laid out.
 *
 *   npm run bench -- workbench
 */
import { browserPath, install, launch } from "../test/web/harness.ts";

const MOVES = 40;
/** The first moves of a slider run code that is not yet compiled. */
const WARM_UP = 15;

/** Runs in the page. */
function move(name: string): Promise<number> {
  const slider = document.querySelector(`input[type=range][aria-label=${name}]`) as HTMLInputElement;
  const answer = document.getElementById("answer") as HTMLElement;
  const started = performance.now();
  slider.stepUp();
  slider.dispatchEvent(new Event("input"));
  return new Promise((resolve, reject) => {
    new MutationObserver((_, observer) => {
      if (answer.dataset.state === "busy") return;
      observer.disconnect();
      // Asking for the height makes the browser lay the figures out now.
      if (answer.dataset.state === "solved" && answer.offsetHeight > 0) resolve(performance.now() - started);
      else reject(new Error("The case was not solved."));
    }).observe(answer, { attributeFilter: ["data-state"] });
  });
}

if (!browserPath) {
  console.log("Skipped: no Chromium on the PATH. Install it, or name one in CHROMIUM.");
  process.exit();
}
const installed = await install();
const browser = await launch();
try {
  installed.run("new", "disk");
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  await page.goto(await installed.serve("disk.yaml"));
  await page.waitForSelector("#answer[data-state=solved], .error:visible", { timeout: 120_000 });
  const failures = await page.locator(".error:visible").allInnerTexts();
  if (failures.length > 0) throw new Error(failures.join("\n"));
  const session = await browser.newBrowserCDPSession();
  const pageSeconds = async (): Promise<number> => {
    const { processInfo } = await session.send("SystemInfo.getProcessInfo");
    return processInfo.reduce((sum, { type, cpuTime }) => sum + (type === "renderer" ? cpuTime : 0), 0);
  };
  const rows: Record<string, Record<string, number>> = {};
  for (const [label, name] of Object.entries({ "kinetic (i0)": "i0", conductivity: "kappa", "geometric (r0)": "r0" })) {
    const times: number[] = [];
    let before = 0;
    for (let k = 0; k < MOVES; k++) {
      if (k === WARM_UP) before = await pageSeconds();
      times.push(await page.evaluate(move, name));
    }
    const warm = times.slice(WARM_UP).sort((a, b) => a - b);
    rows[label] = {
      "first, ms": Math.round(times[0]),
      "least, ms": Math.round(warm[0]),
      "median, ms": Math.round(warm[warm.length >> 1]),
      "most, ms": Math.round(warm[warm.length - 1]),
      "CPU of all threads, ms": Math.round((1000 * ((await pageSeconds()) - before)) / warm.length),
    };
  }
  console.table(rows);
  console.log("Aims: 50 ms for a kinetic slider and 200 ms for a geometric one.");
} finally {
  await browser.close();
  installed.remove();
}
