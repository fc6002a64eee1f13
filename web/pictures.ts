import { described } from "../report/figures/svg.ts";
import { button, byId, make, save } from "./dom.ts";
import type { Engine } from "./engine.ts";
import type { Picture } from "./protocol.ts";

const ARROWS: Readonly<Record<string, readonly [number, number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** One figure, with its values under the pointer or under a cross that the arrow keys move. */
class Frame {
  readonly element: HTMLElement;
  private picture: Picture | undefined;
  private readonly canvas = make("div", { className: "canvas" });
  private readonly cross = make("div", { className: "cross", hidden: true });
  private readonly title = make("span");
  /** As shares of the width and the height. */
  private point: [number, number] | undefined;
  private asking = false;

  /** On scrolling, the keyboard's cross and its readout move with the figure, while a pointer's readout is hidden. */
  private readonly onScroll = (): void => this.moveTo(this.cross.hidden ? undefined : this.point, !this.cross.hidden);

  constructor(private readonly engine: Engine) {
    const plot = make("div", { className: "plot", tabIndex: 0, role: "group" }, this.canvas, this.cross);
    plot.ariaLabel = "Figure. The arrow keys read its values";
    const download = button("SVG", () => this.download(), { className: "quiet", title: "Download this figure" });
    this.element = make("figure", {}, make("figcaption", {}, this.title, download), plot);
    plot.onpointermove = plot.onpointerdown = ({ clientX, clientY }) => {
      const { left, top, width, height } = this.canvas.getBoundingClientRect();
      this.moveTo([(clientX - left) / width, (clientY - top) / height], false);
    };
    plot.onblur = plot.onpointercancel = () => this.moveTo(undefined, false);
    plot.onpointerleave = ({ pointerType }) => pointerType === "touch" || this.moveTo(undefined, false);
    plot.onkeydown = (event) => {
      if (event.key === "Escape") this.moveTo(undefined, false);
      if (!Object.hasOwn(ARROWS, event.key)) return;
      event.preventDefault();
      const [x, y] = (this.point ?? [0.5, 0.5]).map((share, k) =>
        Math.min(1, Math.max(0, share + ARROWS[event.key][k] * (event.shiftKey ? 0.1 : 0.01))),
      );
      this.moveTo([x, y], true);
    };
  }

  show(picture: Picture): void {
    if (picture.svg !== this.picture?.svg) drawPicture(this.canvas, picture);
    this.picture = picture;
    this.title.textContent = picture.title;
    this.element.dataset.name = picture.name;
    this.element.style.setProperty("--aspect", String(picture.width / picture.height));
    if (this.point) void this.ask();
  }

  private download(): void {
    if (!this.picture) return;
    const { name, svg, origin } = this.picture;
    save(`${name}.svg`, origin === undefined ? svg : described(svg, origin), "image/svg+xml");
  }

  private moveTo(point: Frame["point"], byKey: boolean): void {
    this.point = point;
    if (point) addEventListener("scroll", this.onScroll, true);
    else removeEventListener("scroll", this.onScroll, true);
    this.cross.hidden = !byKey;
    if (!point) byId("readout").hidden = true;
    else Object.assign(this.cross.style, { left: `${100 * point[0]}%`, top: `${100 * point[1]}%` });
    void this.ask();
  }

  private async ask(): Promise<void> {
    const { point, picture } = this;
    if (this.asking || !point || !picture) return;
    this.asking = true;
    const answer = await this.engine.call("valueAt", picture.name, point[0] * picture.width, point[1] * picture.height);
    this.asking = false;
    if (!this.point) return;
    const readout = byId("readout");
    readout.textContent = (answer && "value" in answer && answer.value) || "";
    const { left, top, width, height } = this.canvas.getBoundingClientRect();
    const down = top + this.point[1] * height;
    readout.hidden = readout.textContent === "" || width === 0 || down < 0 || down > innerHeight;
    const x = Math.min(left + this.point[0] * width + 14, innerWidth - readout.offsetWidth - 8);
    const y = down - readout.offsetHeight - 12;
    readout.style.translate = `${Math.max(4, x)}px ${Math.max(4, y)}px`;
    if (this.point !== point) void this.ask();
  }
}

/** The only markup that the page takes in. The figures escape every name, and the page's policy runs no inline code. */
export function drawPicture(parent: HTMLElement, { svg }: Picture): void {
  parent.innerHTML = svg;
  // A colour that suits a line is too faint for small letters, so it is mixed with the page's ink, dark or light.
  for (const label of Array.from(parent.querySelectorAll<SVGElement>("text[fill^='#']"))) {
    label.style.fill = `color-mix(in srgb, ${label.getAttribute("fill")} 60%, var(--ink))`;
  }
}

/** The figures that one worker drew. A figure keeps its place and its focus when it is drawn anew. */
export class Pictures {
  private frames = new Map<string, Frame>();

  constructor(
    private readonly element: HTMLElement,
    private readonly engine: Engine,
  ) {}

  show(pictures: readonly Picture[]): void {
    const old = this.frames;
    this.frames = new Map(pictures.map(({ name }) => [name, old.get(name) ?? new Frame(this.engine)]));
    for (const picture of pictures) this.frames.get(picture.name)?.show(picture);
    if ([...old.keys()].join() === [...this.frames.keys()].join()) return;
    byId("readout").hidden = true;
    this.element.replaceChildren(...[...this.frames.values()].map(({ element }) => element));
  }
}
