// A German book with parts and a look of its own, as a site and as a PDF.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import { test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { PHONE, assertAccessible, build, copyBook, veribook, visit } from "./harness.js";

const site = build(copyBook("german"), "--pdf");
const pdf = fileURLToPath(`${site}book.pdf`);
const pagesOf = (file) => execFileSync("pdftotext", ["-layout", file, "-"], { encoding: "utf8" }).split("\f");

for (const [name, options] of [["light", {}], ["dark, on a phone", { colorScheme: "dark", ...PHONE }]]) {
  test(`parts, a logo and a colour meet WCAG 2.1 AA (${name})`, () =>
    visit(site, "index.html", options, async (page) => {
      await assertAccessible(page);
      await page.goto(`${site}wachstum.html`);
      await assertAccessible(page);
    }));
}

test("a book has its own parts, look and links", () =>
  visit(site, "index.html", {}, async (page) => {
    assert.deepEqual(await page.locator(".sidebar .part").allTextContents(), ["Teil I Grundlagen", "Teil II Zufall", "Anhang"]);
    assert.equal(await page.locator(".logo").evaluate((image) => image.naturalWidth), 80);
    assert.equal(await page.locator(".subtitle").evaluate((it) => getComputedStyle(it).letterSpacing), "2px");
    assert.equal(await page.getByRole("link", { name: /PDF/ }).evaluate((link) => link.href), `${site}book.pdf`);
    await page.goto(`${site}wachstum.html`);
    assert.match(await page.locator(".edit a").getAttribute("href"), /seuchen\/edit\/main\/wachstum\.md$/);
    const corners = () => page.locator("svg.fig").evaluateAll((all) => all.map((it) => it.getBoundingClientRect().toJSON()));
    const [left, right] = await corners();
    assert.ok(left.top === right.top && left.right <= right.left);
    await page.setViewportSize(PHONE.viewport);
    const [upper, lower] = await corners();
    assert.ok(upper.bottom <= lower.top);
  }));

test("the PDF's contents give the page of each heading, and it has bookmarks and no solution", () => {
  const pages = pagesOf(pdf);
  for (const heading of ["Wachstum", "Verdopplung", "Die Größe", "Münzwürfe", "Daten"]) {
    const number = Number(pages[1].match(new RegExp(`${heading} +(\\d+)`))?.[1]);
    assert.equal(pages.findLastIndex((page) => page.includes(heading)) + 1, number, heading);
    assert.ok(pages[number - 1].trimEnd().endsWith(` ${number}`), `page ${number} shows its number`);
  }
  assert.match(pages.join(""), /0,125.*Halbiere es/s);
  assert.doesNotMatch(pages.join(""), /Quagga/);
  assert.match(pages.join(""), /geprüft/);
  assert.doesNotMatch(pages.join(""), /Linke Seite/, "a checked formula prints its mark, and not its workings");
  const bytes = fs.readFileSync(pdf, "latin1");
  for (const part of ["/Type /Outlines", "Verdopplung)", "/MediaBox [0 0 612 792]", "KaTeX_Math-Italic"]) assert.ok(bytes.includes(part), part);
});

test("a part with a page of its own has its number in the contents' column", () => {
  const folder = copyBook("german");
  const settings = path.join(folder, "book.yaml");
  fs.writeFileSync(settings, fs.readFileSync(settings, "utf8").replace("part: Zufall", "part: zufall.md"));
  fs.writeFileSync(path.join(folder, "zufall.md"), "# Zufall\n");
  assert.match(pagesOf(fileURLToPath(`${build(folder, "--pdf")}book.pdf`))[1], /Zufall {10,}\d+\n/);
});

test("two builds give the same PDF", () => {
  const again = fileURLToPath(`${build(copyBook("german"), "--pdf")}book.pdf`);
  assert.ok(fs.readFileSync(again).equals(fs.readFileSync(pdf)));
});

test("printing runs no script, and reaches neither the network nor the disk", async (t) => {
  const ports = [];
  const server = net.createServer((socket) => {
    ports.push(socket.remotePort);
    socket.destroy();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.after(() => server.close());
  const host = `http://127.0.0.1:${server.address().port}`;
  const folder = copyBook("german");
  fs.writeFileSync(path.join(folder, "private.txt"), "okapi");
  const file = pathToFileURL(path.join(folder, "private.txt"));
  fs.appendFileSync(path.join(folder, "daten.md"), `
![far](${host}/far.png)

<div><script>document.write("zeb" + "ra")</script><iframe src="${file}"></iframe>
<link rel="preconnect" href="${host}"><meta HTTP-EQUIV="refresh" content="0;url=${file}"></div>
`);
  const { status, stderr } = spawnSync(veribook, ["build", folder, "--pdf", "--draft"], { encoding: "utf8" });
  assert.equal(status, 2, "only a draft may name a file outside the book");
  assert.match(stderr, /the PDF is without the image .*far\.png/);
  const text = pagesOf(path.join(folder, "output/book.pdf")).join("");
  assert.match(text, /Gezählte Fälle/);
  assert.doesNotMatch(text, /zebra|okapi/);
  // Any connection from the browser is queued before this one.
  await once(net.connect(server.address().port, "127.0.0.1").resume(), "close");
  assert.equal(ports.length, 1);
});
