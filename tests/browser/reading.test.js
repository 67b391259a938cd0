import assert from "node:assert/strict";
import fs from "node:fs";
import { FIRST, PHONE, SECOND, testEverywhere, testPage } from "./harness.js";

const LIGHT = "rgb(255, 255, 255)";
const DARK = "rgb(22, 25, 29)";

const style = (locator, property) => locator.evaluate((element, name) => getComputedStyle(element)[name], property);
const paper = (page) => style(page.locator("body"), "backgroundColor");
const pageWidth = (page) => page.evaluate(() => document.documentElement.scrollWidth);

async function search(page, words, status) {
  await page.getByRole("searchbox").fill(words);
  await page.getByRole("status").getByText(status, { exact: true }).waitFor();
}

testEverywhere("the search ignores case and accents, and keeps text as text", SECOND, async (page, { requests }) => {
  const hasLoadedIndex = () => requests.some((url) => url.endsWith("search-index.js"));
  assert.ok(!hasLoadedIndex());
  await page.keyboard.press("Control+k");
  for (const [words, marked] of [
    ["epidemie coeur", ["ÉPIDÉMIE", "cœur"]],
    ["ЭПИДЕМИЯ", ["Эпидемия"]],
    ["<img src=x", ["<img", "src=x"]],
  ]) {
    await search(page, "nowhere(", "Nothing found");
    await search(page, words, "1 result");
    assert.deepEqual(await page.locator(".search mark").allTextContents(), marked);
  }
  assert.equal(await page.locator(".search img").count(), 0);
  assert.ok(hasLoadedIndex());
});

testEverywhere("a search result opens the fold that holds it", SECOND, async (page, { root }) => {
  await page.getByRole("button", { name: "Search" }).click();
  await search(page, "quagga", "1 result");
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  await page.waitForURL(`${root}${FIRST}#sol-half`);
  await page.locator("main").getByText("quagga").waitFor();
});

testEverywhere("the theme is switched, figures too, and is set before the next page is drawn", FIRST, async (page, { root }) => {
  const line = page.locator(".fig-line");
  const lightLine = await style(line, "stroke");
  assert.equal(await paper(page), LIGHT);
  await page.getByRole("button", { name: "Dark theme", pressed: false }).click();
  assert.equal(await paper(page), DARK);
  assert.notEqual(await style(line, "stroke"), lightLine);
  await page.addInitScript(() => {
    const note = () => document.body && (window.firstTheme ??= document.documentElement.dataset.theme ?? "none");
    new MutationObserver(note).observe(document, { childList: true, subtree: true });
  });
  await page.goto(root + SECOND);
  assert.equal(await page.evaluate(() => window.firstTheme), "dark");
  await page.getByRole("button", { name: "Dark theme", pressed: true }).waitFor();
});

testPage("a dark system gives a dark page, which can be made light and always prints light", FIRST, async (page) => {
  assert.equal(await paper(page), DARK);
  await page.emulateMedia({ media: "print" });
  assert.equal(await paper(page), LIGHT);
  await page.emulateMedia({ media: "screen" });
  await page.getByRole("button", { name: "Dark theme" }).click();
  assert.equal(await paper(page), LIGHT);
}, { colorScheme: "dark" });

/** The height at which the curve ends, as a reader takes it from the y axis. */
function curveEnd(page) {
  return page.locator("svg.fig").evaluate((svg) => {
    const top = Number([...svg.querySelectorAll(".fig-y-tick")].at(-1).textContent);
    const [grid, curve] = [".fig-grid", ".fig-line"].map((part) => svg.querySelector(part).getBBox());
    return { top, end: Math.round((top * curve.height) / grid.height) };
  });
}

testEverywhere("the keyboard moves two sliders, on axes that stay still", FIRST, async (page) => {
  const slider = (name) => page.getByRole("slider", { name, exact: true });
  assert.deepEqual(await curveEnd(page), { top: 50, end: 4 });
  for (const [name, key, value, end] of [
    ["a", "ArrowRight", "2", 8],
    ["k", "End", "2", 32],
    ["a", "End", "3", 48],
    ["k", "Home", "1", 12],
    ["a", "Home", "1", 4],
  ]) {
    await slider(name).press(key);
    assert.deepEqual(await curveEnd(page), { top: 50, end });
    assert.equal(await slider(name).getAttribute("aria-valuetext"), value);
  }
});

testPage("a figure offers its data, and the SVG of the frame that shows", FIRST, async (page) => {
  const target = (name) => page.getByRole("link", { name }).evaluate((link) => link.href);
  const rows = fs.readFileSync(new URL(await target("CSV")), "utf8").trim().split("\n");
  assert.deepEqual([rows[0], rows.at(-1), rows.length], ["a,k,series,x,y", "3,2,line,4,48", 1 + 6 * 5]);
  await page.getByRole("slider").first().press("End");
  await page.goto(await target("SVG"));
  assert.deepEqual(await curveEnd(page), { top: 50, end: 12 });
  assert.equal(await style(page.locator(".fig-line"), "stroke"), "rgb(10, 90, 156)");
});

for (const [where, address] of [["its own", FIRST], ["another", SECOND]]) {
  testEverywhere(`a reference shows what it names, on ${where} page`, address, async (page) => {
    const tip = page.getByRole("tooltip");
    await page.getByRole("link", { name: /Equation\s\(1\.1\)/ }).hover();
    assert.equal((await tip.locator("annotation").textContent()).trim(), "y = a x^k");
    await page.keyboard.press("Escape");
    await tip.waitFor({ state: "detached" });
    await page.getByRole("link", { name: /Claim\s1\.1/ }).first().focus();
    assert.match(await tip.textContent(), /Erratum.*A power of two is never less/s);
    assert.equal(await tip.locator("[id]").count(), 0);
    const inner = await tip.getByRole("link", { name: /Section/ }).evaluate((link) => link.href);
    assert.ok(inner.endsWith(`${FIRST}#sec-doubling`));
  });
}

testPage("a reference shows a figure of another chapter", SECOND, async (page) => {
  await page.getByRole("link", { name: /Figure\s1\.1/ }).hover();
  await page.getByRole("tooltip").getByRole("img", { name: /cases against time/ }).waitFor();
});

testPage("the keyboard shows what is behind a computed number", FIRST, async (page) => {
  const tip = page.getByRole("tooltip");
  await page.getByRole("link", { name: "1.1", exact: true }).focus();
  await page.keyboard.press("Tab");
  assert.equal(await tip.textContent(), "1/3 = 1/3 (exactly)");
  await page.keyboard.press("Tab");
  assert.match(await tip.textContent(), /^exp\(1\) = 2\.71828182845904\d* ± \d\.\de−1\d$/);
  await page.locator("#tbl-thirds [tabindex='0']").focus();
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("ArrowDown");
  assert.equal(await tip.textContent(), "2/7 (exactly)");
});

testEverywhere("the claims are filtered by verdict and source", "claims.html", async (page) => {
  const shown = () => page.locator(".claims li:visible .verdict").allTextContents();
  assert.deepEqual(await shown(), ["Refuted", "Confirmed", "Inconclusive"]);
  await page.getByLabel("Source").selectOption({ label: "Sample notes (2020)" });
  assert.deepEqual(await shown(), ["Refuted", "Confirmed"]);
  await page.getByLabel("Verdict").selectOption("confirmed");
  await page.reload();
  assert.deepEqual(await shown(), ["Confirmed"]);
  assert.equal(await page.locator(".filters [role=status]").textContent(), "1 of 3 shown");
});

testPage("the outline follows the reader", FIRST, async (page) => {
  const outline = page.getByRole("navigation", { name: "On this page" });
  await outline.getByRole("link", { name: "Words" }).click();
  await outline.locator("[aria-current]", { hasText: "Words" }).waitFor();
}, { viewport: { width: 1400, height: 500 } });

testPage("on a phone, wide things scroll inside the page and the menu opens", SECOND, async (page, { root }) => {
  for (const wide of [".equation > .scroll", "p .katex.scroll", ".table > .scroll"]) {
    await page.locator(`${wide}[tabindex="0"]`).waitFor();
  }
  assert.equal(await pageWidth(page), 320);
  await page.getByRole("button", { name: "Chapters" }).click();
  await page.getByRole("navigation", { name: "Chapters" }).getByRole("link", { name: "Growth" }).click();
  await page.waitForURL(root + FIRST);
  const tick = await page.locator(".fig-y-tick").first().boundingBox();
  assert.ok(tick.height >= 10, `a figure's text is ${tick.height} px high`);
  for (const address of [FIRST, "index.html", "errata.html", "claims.html"]) {
    await page.goto(root + address);
    assert.equal(await pageWidth(page), 320, address);
  }
}, PHONE);

testPage("without scripts, one frame shows and the book can be read through", FIRST, async (page) => {
  assert.equal(await page.locator("svg.fig:visible").count(), 1);
  assert.equal(await page.locator("input:visible, button:visible").count(), 0);
  await page.getByLabel(/Claim\s1\.1: the check/).click();
  await page.locator(".workings[open] table").first().waitFor();
  await page.getByRole("link", { name: "Next" }).click();
  await page.getByRole("heading", { name: "Wide things" }).waitFor();
  assert.equal(await pageWidth(page), 320);
  await page.getByRole("link", { name: "Contents" }).click();
  await page.waitForURL(/index\.html/);
  await page.getByRole("link", { name: "All claims" }).click();
  await page.waitForURL(/claims\.html/);
  assert.equal(await page.locator(".claims li:visible").count(), 3);
}, { ...PHONE, javaScriptEnabled: false });

testPage("the print page holds the whole book, and its links stay inside it", "print.html", async (page) => {
  assert.deepEqual(await page.locator("h1").allTextContents(), ["Growth", "Wide things", "Errata", "References"]);
  const ids = await page.locator("[id]").evaluateAll((all) => all.map((element) => element.id));
  assert.equal(new Set(ids).size, ids.length);
  await page.emulateMedia({ media: "print" });
  const links = await page.locator("a:visible").evaluateAll((all) => all.map((link) => link.getAttribute("href")));
  assert.deepEqual(links.filter((href) => !ids.includes(decodeURIComponent(href.slice(1)))), ["claims.html"]);
  assert.equal(await page.locator("svg.fig:visible").count(), 1);
  assert.equal(await page.locator("input:visible, button:visible").count(), 0);
  assert.ok(await page.getByText("quagga").isVisible());
});
