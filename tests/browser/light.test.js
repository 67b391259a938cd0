// A long page leaves work until the reader needs it, and loses nothing by that.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { FIRST, PHONE, build, copyBook, visit } from "./harness.js";

const folder = copyBook();
const terms = Array.from({ length: 14 }, (_, n) => `a_{${n}}`).join(" + ");
const filler = "A paragraph with $x^2$ in it, which is long enough to take several lines of a phone. ".repeat(3);
fs.appendFileSync(path.join(folder, "chapters/1-growth.md"), `
See @sol-long.

${`${filler}\n\n`.repeat(60)}
## Far down {#sec-far}

Too wide: $\\sqrt{${terms}}$.

$$${terms} = s$$ {#eq-far}

$$ \\sum_{k=1}^n k = \\frac{n(n+1)}{2} $$ {#eq-sum}

\`\`\`{claim}
#| label: clm-sum-far
for n in 1..9
check @eq-sum
\`\`\`

::: {#exr-long}
Square it.
:::

::: {#sol-long}
An okapi & a tapir have $y^2$ stripes, or \`{calc} 1/7\`.
:::

::: {#exr-anchored}
Cube it.
:::

::: {#sol-anchored}
$$ z = y^3 + \\frac12 $$ {#eq-cube}
:::

${`${filler}\n\n`.repeat(20)}`);
const site = build(folder);

test("a fold has its words at load, and its formulas and numbers once it opens", () =>
  visit(site, FIRST, {}, async (page) => {
    assert.equal(await page.locator("details .katex").count(), 0);
    assert.match(await page.locator("#sol-long .folded-words").textContent(), /An okapi & a tapir have y2 stripes, or 0\.142857/);
    await page.locator("#sol-long > summary").click();
    await page.locator("#sol-long .value[tabindex='0']").waitFor();
    assert.equal(await page.locator("#sol-long math").count(), 1);
    assert.equal(await page.getByText("An okapi").count(), 1);
  }));

test("a formula's workings wait under its mark, though its claim has an anchor there", () =>
  visit(site, FIRST, {}, async (page) => {
    assert.equal(await page.locator(".how > #clm-sum-far").count(), 1);
    assert.equal(await page.locator("#clm-sum-far dl").count(), 0);
    await page.locator(".how:has(> #clm-sum-far) > summary").click();
    await page.locator("#clm-sum-far > dl .katex").first().waitFor();
    assert.equal(await page.locator("#clm-sum-far .folded-words").count(), 0);
  }));

test("a fold that holds an anchor keeps it, and its formulas wait", () =>
  visit(site, FIRST, {}, async (page) => {
    assert.equal(await page.locator("#sol-anchored #eq-cube").count(), 1);
    assert.equal(await page.locator("#sol-anchored .katex").count(), 0);
    await page.locator("#sol-anchored > summary").click();
    await page.locator("#eq-cube .katex").waitFor();
    assert.equal(await page.locator("#sol-anchored .folded-words").count(), 0);
  }));

test("a link to that claim opens them", () =>
  visit(site, `${FIRST}#clm-sum-far`, {}, async (page) => {
    await page.locator("#clm-sum-far > dl table").waitFor();
  }));

test("the browser's own search opens a fold", () =>
  visit(site, `${FIRST}#:~:text=a%20tapir%20have`, {}, async (page) => {
    await page.locator("#sol-long[open] .katex").waitFor();
    await page.waitForFunction(() => Math.abs(document.getElementById("sol-long").getBoundingClientRect().top) < innerHeight);
  }));

test("a preview shows what a closed fold holds", () =>
  visit(site, FIRST, {}, async (page) => {
    await page.locator("a[href='#sol-long']").first().focus();
    await page.getByRole("tooltip").locator(".katex").waitFor();
    assert.equal(await page.getByRole("tooltip").getByText("An okapi").count(), 1);
  }));

test("an anchor far down is reached, and what is wide there scrolls", () =>
  visit(site, `${FIRST}#sec-far`, PHONE, async (page) => {
    for (const wide of ["#eq-far > .scroll", "#sec-far + p .katex.scroll"]) await page.locator(`${wide}[tabindex="0"]`).waitFor();
    const { y } = await page.locator("#sec-far").boundingBox();
    assert.ok(y >= 0 && y < 160, `the heading is at ${y}`);
  }));

test("without scripts, a fold shows its formulas", () =>
  visit(site, FIRST, { javaScriptEnabled: false }, async (page) => {
    await page.locator("#sol-long > summary").click();
    assert.ok(await page.locator("#sol-long .katex").isVisible());
    await page.locator(".how:has(> #clm-sum-far) > summary").click();
    assert.ok(await page.locator("#clm-sum-far dl table").isVisible());
  }));

test("a formula far down has only its MathML, and is drawn before the frame that shows it", () =>
  visit(site, FIRST, PHONE, async (page) => {
    assert.equal(await page.locator("#eq-sum math").count(), 1);
    assert.equal(await page.locator("#eq-sum .katex-html").count(), 0);
    const isDrawn = await page.evaluate(async () => {
      location.hash = "eq-sum";
      await new Promise(requestAnimationFrame);
      return document.querySelector("#eq-sum .katex-html") !== null;
    });
    assert.ok(isDrawn);
  }));

test("no formula is met undrawn on the way down", () =>
  visit(site, FIRST, {}, async (page) => {
    assert.ok((await page.locator("noscript.far").count()) > 100);
    const undrawn = await page.evaluate(async () => {
      let count = 0;
      while (scrollY + innerHeight < document.documentElement.scrollHeight - 1) {
        scrollBy(0, innerHeight);
        await new Promise(requestAnimationFrame);
        const waiting = [...document.querySelectorAll("noscript.far")].map((it) => it.parentElement);
        count += waiting.filter((formula) => formula.checkVisibility({ contentVisibilityAuto: true })).length;
      }
      return count;
    });
    assert.equal(undrawn, 0);
    assert.equal(await page.locator("noscript.far").count(), 0);
  }));

test("the browser's own search reaches a formula far down", () =>
  visit(site, `${FIRST}#:~:text=Too%20wide`, {}, (page) => page.locator("#sec-far + p .katex-html").waitFor()));

test("a page that is printed has every formula drawn", () =>
  visit(site, FIRST, {}, async (page) => {
    await page.pdf();
    assert.equal(await page.locator("noscript.far").count(), 0);
  }));

test("until the script has come, a formula shows its MathML", () =>
  visit(site, "index.html", {}, async (page) => {
    await page.route(/folds\.js$/, (route) => route.fulfill({ body: "" }));
    await page.goto(`${site}${FIRST}#eq-sum`);
    const { height } = await page.locator("#eq-sum .katex-mathml").boundingBox();
    assert.ok(height > 20, `it is ${height} high`);
  }));

test("without scripts, a formula far down is drawn once", () =>
  visit(site, `${FIRST}#eq-sum`, { javaScriptEnabled: false }, async (page) => {
    assert.ok(await page.locator("#eq-sum .katex-html").isVisible());
    assert.equal((await page.locator("#eq-sum .katex-mathml").boundingBox()).height, 1);
  }));

test("in a template that lays every block out, every formula is drawn at load", () => {
  fs.mkdirSync(path.join(folder, "templates"));
  fs.writeFileSync(path.join(folder, "templates/page.html"), '<!DOCTYPE html><meta charset="utf-8">{{ text }}');
  return visit(build(folder), FIRST, {}, async (page) => {
    assert.equal(await page.locator("#eq-sum .katex-html").count(), 1);
    assert.equal(await page.locator("noscript.far").count(), 0);
  });
});
