// Finds what is cut short on the page. These functions run in the browser.

/** Notes text that a canvas cannot hold whole. Runs before the page starts. */
export function watchCanvases() {
  const { prototype } = CanvasRenderingContext2D;
  const { fillText, clearRect } = prototype;
  prototype.clearRect = function (...box) {
    this.canvas.cutTexts = [];
    clearRect.apply(this, box);
  };
  prototype.fillText = function (text, x, y) {
    const size = this.measureText(text);
    const corners = [
      [x - size.actualBoundingBoxLeft, y - size.actualBoundingBoxAscent],
      [x + size.actualBoundingBoxRight, y + size.actualBoundingBoxDescent],
    ].map(([x, y]) => this.getTransform().transformPoint({ x, y }));
    const { width, height } = this.canvas;
    const isOutside = ({ x, y }) => x < -1.5 || y < -1.5 || x > width + 1.5 || y > height + 1.5;
    if (corners.some(isOutside) || text.endsWith("…")) this.canvas.cutTexts?.push(text);
    fillText.call(this, text, x, y);
  };
}

/** A line for each thing that is clipped, overlaps its neighbour, or has wrapped where it should not. */
export function findClipping() {
  const faults = [];
  const name = (element) =>
    `${element.closest("[data-control]")?.dataset.control ?? element.className} “${element.textContent.slice(0, 40)}”`;
  const isShown = (element) => element.checkVisibility({ visibilityProperty: true }) && element.getClientRects().length;
  const all = (selector) => [...document.querySelectorAll(selector)].filter(isShown);
  const box = (element) => element.getBoundingClientRect();
  const root = document.documentElement;
  const isClippedOnPurpose = (element) => element.closest(".skip, .top h1 span, .door span, .readout");

  if (root.scrollWidth > root.clientWidth) faults.push("the page scrolls sideways");
  if (innerWidth >= 900 && root.scrollHeight > root.clientHeight) faults.push("the page scrolls");
  for (const element of all("[data-overflows]:not(.problem-line *)")) faults.push(`too wide: ${name(element)}`);
  for (const canvas of all("canvas"))
    for (const text of canvas.cutTexts ?? []) faults.push(`canvas: ${name(canvas)} ${text}`);

  for (const element of all(
    "button, input, select, td, th, p, li, .math, .value, .label, .title, .hint > *, .status span",
  )) {
    if (isClippedOnPurpose(element) || element.matches(".handle")) continue;
    const own = box(element);
    for (let holder = element.parentElement; holder; holder = holder.parentElement) {
      const { overflowX, overflowY } = getComputedStyle(holder);
      const edges = box(holder);
      const isBar = holder.matches(".hint, .toolbar, .status, .top, .slide-bar") && !element.closest(".foldable");
      const isCutAcross = own.left < edges.left - 2 || own.right > edges.right + 2;
      const isCutDown = own.top < edges.top - 3 || own.bottom > edges.bottom + 3;
      if (((overflowX !== "visible" || isBar) && isCutAcross) || ((overflowY === "hidden" || isBar) && isCutDown)) {
        if (!holder.matches("[data-overflows]")) faults.push(`cut by .${holder.classList[0]}: ${name(element)}`);
      }
      if (overflowX !== "visible" || holder.matches("[data-enlarged], dialog")) break;
    }
    // A copy of each thrown entry is meant to fly out of its cell.
    if (element.matches("button, td:not(.thrown), th") && element.scrollWidth > element.clientWidth + 2)
      faults.push(`spills: ${name(element)}`);
  }

  const meet = (a, b) =>
    Math.min(a.right, b.right) - Math.max(a.left, b.left) > 2 &&
    Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 2;
  const parts = all(
    ".top button, .top a, .toolbar button, .hint > *, .status > :not(.reading-out), .slide-bar > *, .panel",
  ).filter((part) => !part.closest("dialog"));
  parts.forEach((part, index) => {
    for (const other of parts.slice(index + 1))
      if (meet(box(part), box(other))) faults.push(`${name(part)} meets ${name(other)}`);
  });
  const rows = all(".toolbar button").map((button) => box(button).top + box(button).height / 2);
  if (Math.max(...rows) - Math.min(...rows) > 8) faults.push("the toolbar wraps");

  for (const formula of all("math:not([display=block])")) {
    const next = (formula.closest(".math") ?? formula).nextSibling;
    if (next?.nodeType !== Node.TEXT_NODE || !/^[,.;:)?]/.test(next.data)) continue;
    const range = new Range();
    range.setStart(next, 0);
    range.setEnd(next, 1);
    if (range.getBoundingClientRect().right < box(formula).right - 1)
      faults.push(`punctuation alone after ${name(formula)}`);
  }
  return [...new Set(faults)];
}

/** Opens every proof, example and answer of the step on show, with all its steps. */
export async function unfoldLesson() {
  const step = document.querySelector(".lesson-text");
  for (const details of step.querySelectorAll("details")) details.open = true;
  for (const button of step.querySelectorAll('[data-control="lesson.all-steps"]')) button.click();
  for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
}
