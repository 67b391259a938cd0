//! What the course's heaviest page costs a reader's browser, against its lightest chapter.

use std::path::Path;
use std::process::Command;

use crate::Result;
use crate::measure::{Target, once, row, time, veribook};

pub fn in_chromium(scratch: &Path) -> Result<()> {
    let course = Path::new(env!("CARGO_MANIFEST_DIR"));
    once(
        veribook()
            .arg("build")
            .arg(course)
            .arg("--output")
            .arg(scratch),
    )?;
    let [heavy, light, whole] =
        ["04-reed-frost.html", "00-preface.html", "whole.html"].map(|page| scratch.join(page));
    let html = std::fs::read_to_string(&heavy)?
        .replace("<noscript class=\"folded\">", "")
        .replace("<noscript class=\"far\">", "");
    std::fs::write(&whole, html.replace("</noscript>", ""))?;
    let script = course.join("tests/browser/page-cost.js");
    let printed = once(Command::new("node").args([script, heavy, light, whole]))?.output;
    let figures = printed.split_whitespace().map(str::parse::<f64>);
    let figures = figures.collect::<std::result::Result<Vec<_>, _>>()?;
    let &[elements, seconds, _, light_seconds, all_elements, _] = figures.as_slice() else {
        return Err(format!("the pages were not measured: {printed}").into());
    };
    row(
        "Chapter 4: elements at load",
        &elements.to_string(),
        &format!("with nothing deferred: {all_elements}"),
        all_elements / elements,
        Target::AtLeast(2.0),
    );
    row(
        "The same, the main thread's time",
        &time(seconds),
        &format!("the preface: {}", time(light_seconds)),
        seconds / light_seconds,
        Target::AtMost(2.5),
    );
    Ok(())
}
