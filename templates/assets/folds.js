// What a closed fold hides waits in a `<noscript>`, as text, and becomes elements when the fold opens.
// So does the drawing of a formula far down, until its block nears the window.
"use strict";

{
  /**
   * The fold that hides it. A summary is hidden only by the fold around its own.
   * @param {Element} waiting
   */
  const foldOf = (waiting) => (waiting.closest("summary")?.parentElement?.parentElement ?? waiting).closest("details");

  /** @param {Element} fold */
  const fill = (fold) => {
    for (const waiting of fold.querySelectorAll(":scope[open] noscript.folded")) {
      if (foldOf(waiting) !== fold) continue;
      waiting.previousElementSibling?.remove();
      waiting.outerHTML = waiting.textContent ?? "";
    }
  };

  // Unlike the `toggle` event, this comes before the open fold is drawn.
  const observer = new MutationObserver((changes) => changes.forEach(({ target }) => target instanceof Element && fill(target)));

  const folds = new Set();
  for (const waiting of document.querySelectorAll("details noscript.folded")) {
    // Its words stand in for it, so that the browser's own search finds them and opens the fold.
    const words = (waiting.textContent ?? "")
      // Most tags are a formula's, and to take them a run at a time is twice as fast.
      .replace(/(?:<math\b.*?<\/math>|<\/?span\b[^>]*>)+/gs, "")
      .replace(/<\/(?:t[dh]|d[dt]|p|li|div)>/g, " ")
      .replace(/<[^>]*>?/g, "");
    waiting.insertAdjacentHTML("beforebegin", `<span class="folded-words">${words}</span>`);
    folds.add(foldOf(waiting));
  }
  for (const fold of folds) {
    observer.observe(fold, { attributeFilter: ["open"] });
    fill(fold);
  }
}

{
  /** In heights of the window. The browser lays a block out from one and a half, and must find it whole. */
  const NEAR = 2;
  const text = document.currentScript?.parentElement;

  /** @type {Set<Element>} */
  const blocks = new Set();

  /** @param {Element} block */
  const draw = (block) => {
    blocks.delete(block);
    for (const waiting of block.querySelectorAll("noscript.far")) waiting.outerHTML = waiting.textContent ?? "";
  };

  /**
   * Only a block that the browser skips can wait, since only its height does not depend on its formulas.
   * @param {Element} block
   */
  const isDue = (block) => {
    const { top, bottom } = block.getBoundingClientRect();
    const isNear = top < (NEAR + 1) * innerHeight && bottom > -NEAR * innerHeight;
    return isNear || getComputedStyle(block).contentVisibility !== "auto";
  };

  const drawDue = () => [...blocks].filter(isDue).forEach(draw);

  for (const waiting of document.querySelectorAll("noscript.far")) {
    let block = waiting;
    while (block.parentElement && block.parentElement !== text) block = block.parentElement;
    blocks.add(block);
  }
  drawDue();
  // These come before the frame that shows the new place.
  for (const type of ["scroll", "resize"]) addEventListener(type, drawDue, { capture: true, passive: true });
  // After a jump to an anchor, `scroll` may be a frame late.
  addEventListener("popstate", () => requestAnimationFrame(drawDue));
  // A block is also laid out when it is found or selected, or when what is above it shrinks.
  addEventListener("contentvisibilityautostatechange", (event) => {
    const block = event.target;
    if (block instanceof Element && blocks.has(block) && !Reflect.get(event, "skipped")) draw(block);
  }, true);
  addEventListener("beforeprint", () => blocks.forEach(draw));
}
