// The menu, the reader's place in the outline, and the parts of a page that scroll or unfold.
/* global veribook */
"use strict";

{
  const { all, idOf, on } = veribook;

  /** @param {boolean} isOpen */
  const setMenu = (isOpen) => {
    document.querySelector(".rail")?.classList.toggle("is-open", isOpen);
    document.querySelector("[data-action=menu]")?.setAttribute("aria-expanded", String(isOpen));
  };

  on("click", "[data-action=menu]", (button) => setMenu(button.getAttribute("aria-expanded") !== "true"));
  on("click", ".sidebar a, main", () => setMenu(false));
  on("focusin", "main", () => setMenu(false));
  on("keydown", ".rail.is-open", (rail, { key }) => {
    if (key !== "Escape") return;
    setMenu(false);
    all("[data-action=menu]", rail)[0]?.focus();
  });
  on("click", "[data-action=print]", () => print());

  /** Marks the last section that starts above the upper quarter of the window. */
  const markPlace = () => {
    for (const list of all(".outline ol, .sidebar ol ol")) {
      const links = Array.from(list.querySelectorAll("a"));
      const current = links.findLast((link) => {
        const box = document.getElementById(idOf(link.hash))?.getBoundingClientRect();
        return box !== undefined && box.height > 0 && box.top < innerHeight / 4;
      });
      for (const link of links) {
        if (link === current) link.setAttribute("aria-current", "location");
        else link.removeAttribute("aria-current");
      }
    }
  };

  /** @param {HTMLElement} box */
  const hidesMore = (box) => box.scrollWidth - box.clientWidth - box.scrollLeft > 2;

  /**
   * To measure what is folded, or far from the window, would make the browser lay it out.
   * @param {Element} element
   */
  const isLaidOut = (element) => element.checkVisibility?.({ contentVisibilityAuto: true }) ?? true;

  /**
   * Lets the keyboard reach whatever scrolls sideways. A formula too long for its line is made to.
   * @param {ParentNode} within
   */
  const fitWideParts = (within) => {
    const edge = document.querySelector("main")?.getBoundingClientRect().right ?? Infinity;
    const formulas = all(".katex:not(.scroll, .scroll *)", within).filter(isLaidOut);
    const tooLong = formulas.filter((formula) => formula.getBoundingClientRect().right > edge);
    for (const formula of tooLong) formula.classList.add("scroll");
    // All are measured before any is changed, so that the page is laid out once.
    const states = all(".scroll, pre", within).map((box) => {
      // What cannot be measured yet may well scroll.
      if (!isLaidOut(box.firstElementChild ?? box)) return { box, scrolls: true, more: false };
      return { box, scrolls: box.scrollWidth > box.clientWidth + 1, more: hidesMore(box) };
    });
    for (const { box, scrolls, more } of states) {
      box.classList.toggle("has-more", more);
      if (scrolls) box.tabIndex = 0;
      else if (!box.matches("[title], [data-tip], :focus")) box.removeAttribute("tabindex");
    }
  };

  /** Unfolds what a link leads to. */
  const revealTarget = () => {
    const target = document.getElementById(idOf(location.hash));
    target?.querySelector(":scope > .workings")?.setAttribute("open", "");
    let fold = target?.closest("details");
    for (; fold; fold = fold.parentElement?.closest("details")) {
      if (fold.open) continue;
      fold.open = true;
      if (fold !== target) target?.scrollIntoView();
    }
  };

  addEventListener("scroll", markPlace, { passive: true });
  addEventListener("hashchange", revealTarget);
  on("scroll", ".scroll", (box) => box.classList.toggle("has-more", hidesMore(box)));
  on("click", "main .claim-line", (line, { target }) => {
    const isOnLink = target instanceof Element && target.closest("a, .value");
    if (!isOnLink && getSelection()?.isCollapsed) line.parentElement?.querySelector(".workings")?.toggleAttribute("open");
  });
  on("toggle", "details[open]", fitWideParts);
  document.addEventListener("contentvisibilityautostatechange", (event) => {
    const block = event.target;
    if (block instanceof Element && !Reflect.get(event, "skipped")) fitWideParts(block);
  }, true);

  let width = innerWidth;
  addEventListener("resize", () => {
    if (innerWidth !== width) fitWideParts(document);
    width = innerWidth;
  });
  addEventListener("load", async () => {
    await document.fonts.ready;
    fitWideParts(document);
    markPlace();
  });

  revealTarget();
  const sidebar = all(".sidebar")[0];
  const current = all(".sidebar [aria-current=page]")[0];
  if (sidebar && current) sidebar.scrollTop = current.offsetTop - sidebar.offsetTop - sidebar.clientHeight / 2;
}
