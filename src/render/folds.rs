//! Keeps what is folded, or far down, out of a page's elements until the reader comes to it.
//!
//! A browser that runs scripts reads a `<noscript>` as one text, which `folds.js` parses when its
//! fold opens or its block nears the window. Any other browser reads it at once.

use super::Content;
use super::markup::Markup;
use memchr::memmem;
use std::ops::Range;

/// A smaller fold has too few elements to matter.
const LEAST_BYTES: usize = 600;
/// These may be on the first screen, which is drawn before any script has run.
const FIRST_FORMULAS: usize = 60;
/// An anchor must be there for a link to reach it, and these tags would not work if parsed late.
const NEEDED_AT_LOAD: [&str; 5] = [" id=", " name=", "<script", "<style", "noscript"];

/// `folds.js` cannot see into these, and nothing in them is drawn.
const INERT: [&str; 3] = ["template", "noscript", "script"];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Folded,
    /// What the eye sees of a formula. Its MathML, which screen readers read, stays.
    Drawing,
    Inert,
}

/// The text for its own page. It names its script itself, so that any template will do.
pub fn deferred(text: &Markup, root: &str) -> Content {
    let (mut content, mut done) = (Content::default(), 0);
    let (mut formulas, mut inert_end) = (0, 0);
    for (part, kind) in parts(text.as_str()) {
        if part.start < done.max(inert_end) {
            continue;
        }
        formulas += usize::from(kind == Kind::Drawing);
        let opening = match kind {
            Kind::Folded if part.len() >= LEAST_BYTES => "<noscript class=\"folded\">",
            Kind::Drawing if formulas > FIRST_FORMULAS => "<noscript class=\"far\">",
            Kind::Folded | Kind::Drawing => continue,
            Kind::Inert => {
                inert_end = part.end;
                continue;
            }
        };
        if can_wait(&text.as_str()[part.clone()]) {
            content.push(text.part(done..part.start));
            content.push(opening);
            content.push(text.part(part.clone()));
            content.push("</noscript>");
            done = part.end;
        }
    }
    content.push(text.part(done..text.as_str().len()));
    if done > 0 {
        content.push(format!(
            "<script defer src=\"{root}assets/folds.js\"></script>\n"
        ));
    }
    content
}

fn can_wait(html: &str) -> bool {
    let html = html.to_ascii_lowercase();
    !NEEDED_AT_LOAD.iter().any(|mark| html.contains(mark))
}

/// The parts that might wait, and those in which nothing may, in the order of their starts.
fn parts(html: &str) -> Vec<(Range<usize>, Kind)> {
    let mut folds = closed_folds(html);
    // A fold that holds an anchor stays, but its formulas can wait.
    let formulas = folds
        .iter()
        .flat_map(|fold| spans(html, "<span class=\"katex\">", fold.clone()));
    folds.extend(Vec::from_iter(formulas));
    folds.extend(workings_under_marks(html));
    let drawings = spans(html, "<span class=\"katex-html\"", 0..html.len());
    let mut parts = Vec::from_iter(folds.into_iter().map(|fold| (fold, Kind::Folded)));
    parts.extend(drawings.map(|drawing| (drawing, Kind::Drawing)));
    for tag in INERT {
        let (opening, closing) = (format!("<{tag}"), format!("</{tag}"));
        let mut end = 0;
        while let Some(offset) = memmem::find(&html.as_bytes()[end..], opening.as_bytes()) {
            let start = end + offset;
            end = html[start..]
                .find(&closing)
                .map_or(html.len(), |at| start + at);
            parts.push((start..end, Kind::Inert));
        }
    }
    parts.sort_by_key(|(part, _)| part.start);
    parts
}

/// What each closed `<details>` hides.
fn closed_folds(html: &str) -> Vec<Range<usize>> {
    let (mut folds, mut starts) = (Vec::new(), Vec::new());
    for at in memmem::find_iter(html.as_bytes(), "details") {
        if html[..at].ends_with('<') {
            starts.push(at);
        } else if html[..at].ends_with("</")
            && let Some(start) = starts.pop()
            && let Some((tag, inner)) = html[start..at - 2].split_once('>')
            && !tag.contains(" open")
            && inner.trim_start().starts_with("<summary")
            && let Some((_, hidden)) = inner.split_once("</summary>")
        {
            folds.push(at - 2 - hidden.len()..at - 2);
        }
    }
    folds
}

/// Each `<span>` that starts with `opening`, in a part of the page.
fn spans(html: &str, opening: &str, part: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let starts = memmem::find_iter(html[part.clone()].as_bytes(), opening);
    starts.filter_map(move |offset| {
        let (start, mut depth) = (part.start + offset, 0);
        let rest = &html[start..part.end];
        let close = memmem::find_iter(rest.as_bytes(), "span").find(|&at| {
            depth += i32::from(rest[..at].ends_with('<')) - i32::from(rest[..at].ends_with("</"));
            depth == 0
        })?;
        rest[close..]
            .starts_with("span>")
            .then_some(start..start + close + "span>".len())
    })
}

/// A claim under a display's mark keeps its anchor in the fold, so only its workings can wait.
fn workings_under_marks(html: &str) -> impl Iterator<Item = Range<usize>> {
    let mut lines = memmem::find_iter(html.as_bytes(), "<p class=\"claim-line\">").peekable();
    std::iter::from_fn(move || Some(lines.next()?..lines.peek().copied().unwrap_or(html.len())))
        .filter_map(|claim| {
            let (_, rest) = html[claim.clone()].split_once("</p>\n")?;
            let length = rest.starts_with("<dl>").then(|| rest.find("</dl>"))??;
            let start = claim.end - rest.len();
            Some(start..start + length + "</dl>".len())
        })
}

#[cfg(test)]
mod tests {
    use super::*;

    const SCRIPT: &str = "<script defer src=\"../assets/folds.js\"></script>\n";

    fn page(html: &str) -> String {
        String::from_utf8(deferred(&Markup::new(html.into()), "../").to_vec()).unwrap()
    }

    #[test]
    fn a_drawing_waits_if_it_is_far_down_and_a_script_can_find_it() {
        let drawing = "<span class=\"katex-html\"><span>x</span></span>";
        let top = drawing.repeat(FIRST_FORMULAS);
        assert_eq!(page(&top), top);
        for stays in [
            drawing.replace("<span>", "<span id=\"a\">"),
            format!("<template>{drawing}</template>"),
            format!("<noscript>{drawing}</noscript>"),
        ] {
            assert_eq!(
                page(&format!("{top}{stays}{drawing}")),
                format!("{top}{stays}<noscript class=\"far\">{drawing}</noscript>{SCRIPT}")
            );
        }
    }

    #[test]
    fn only_what_can_wait_is_deferred() {
        let long = "x".repeat(LEAST_BYTES);
        let fold =
            |tag: &str, inner: &str| format!("<details{tag}><summary>s</summary>{inner}</details>");
        let waiting = |inner: &str| {
            fold(
                "",
                &format!("<noscript class=\"folded\">{inner}</noscript>"),
            )
        };
        let formula = format!("<span class=\"katex\"><span>{long}</span></span>");
        let (plain, anchor) = (fold("", &long), "<p id=\"a\">");
        for (html, expected) in [
            (plain.clone(), waiting(&long)),
            (fold("", &plain), waiting(&plain)),
            (
                fold("", &format!("{anchor}{formula}")),
                fold(
                    "",
                    &format!("{anchor}<noscript class=\"folded\">{formula}</noscript>"),
                ),
            ),
            (fold(" open", &plain), fold(" open", &waiting(&long))),
            (
                fold("", &(plain.clone() + anchor)),
                fold("", &(waiting(&long) + anchor)),
            ),
        ] {
            assert_eq!(page(&html), expected + SCRIPT);
        }
        for html in [
            fold("", "short"),
            fold("", &format!("<SCRIPT>{long}</SCRIPT>")),
            fold("", &format!("</noscript>{long}")),
            format!("</details><details><summary></summary>{long}"),
        ] {
            assert_eq!(page(&html), html);
        }
    }
}
