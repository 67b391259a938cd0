//! A book that was written for Quarto, in `tests/books/quarto/`.

use crate::harness::{Book, repository};
use crate::notation::{formulas, words};
use std::collections::BTreeSet;
use walkdir::WalkDir;

fn quarto_book() -> Book {
    let (book, root) = (Book::empty(), repository().join("tests/books/quarto"));
    for entry in WalkDir::new(&root).into_iter().map(Result::unwrap) {
        if entry.file_type().is_file() {
            let path = entry.path().strip_prefix(&root).unwrap().to_str().unwrap();
            book.write(path, std::fs::read(entry.path()).unwrap());
        }
    }
    book
}

const CHAPTERS: [&str; 6] = [
    "index",
    "traps",
    "analysis/overview",
    "analysis/estimates",
    "references",
    "gear",
];

fn page(book: &Book, chapter: &str) -> String {
    book.page(&format!("{}.html", chapter.rsplit('/').next().unwrap()))
}

#[test]
fn what_is_not_supported_gets_a_warning() {
    let mut run = quarto_book().run(&["build", "--draft"]).exits(0);
    for warning in [
        "`analysis/scratch.ipynb` is left out",
        "the shortcode `video`",
        "`{r}` cells are shown and not run",
        "inline `r` code",
        "inline `{python}` code",
        "`.panel-tabset` is not a known kind",
        "raw `latex`",
        "definitions are shown as a plain list",
        "shown as it is drawn",
    ] {
        run = run.says(warning);
    }
}

#[test]
fn no_word_is_lost() {
    let book = quarto_book();
    book.build();
    let split = |text: &str| -> BTreeSet<String> {
        text.split(|c: char| !c.is_alphabetic())
            .map(String::from)
            .collect()
    };
    for chapter in CHAPTERS {
        let source = book.read(&format!("{chapter}.qmd"));
        let (_, body) = source.rsplit_once("\n---\n").unwrap_or(("", &source));
        // Words with a mark in them, and lines with attributes, are notation.
        let prose = body
            .lines()
            .filter(|line| !line.starts_with([':', '`', '<']) && !line.contains("{{< inc"));
        let prose = prose.flat_map(str::split_whitespace);
        let prose: Vec<_> = prose
            .filter(|word| !word.contains(['{', '}', '@', '=', '/', '^', '~']) && *word != "[x]")
            .collect();
        let page = page(&book, chapter);
        let shown = split(&words(&page.replace('<', " <")));
        let lost: Vec<_> = split(&prose.join(" "))
            .difference(&shown)
            .cloned()
            .collect();
        assert!(lost.is_empty(), "{chapter} lacks {lost:?}");
    }
}

#[test]
fn the_pages_read_well() {
    let book = quarto_book();
    book.build();
    for (chapter, expected) in [
        (
            "index",
            "Start at Chapter 1, and pack what Appendix A lists.",
        ),
        (
            "index",
            "Fungus travels on mud (The Pond Survey 2021, p. 4).",
        ),
        (
            "traps",
            "Bottles, canes and patience Where to put a trap, and when to lift it.",
        ),
        (
            "traps",
            "(Figure 1.1, Table 1.1, Figure 1.2). Never leave one past dawn;",
        ),
        ("traps", "Figure 1.1. Catch per night"),
        ("traps", "Table 1.1. Ponds surveyed"),
        ("traps", "Mill pool (shaded)"),
        ("overview", "Figure II.1. From trap to estimate."),
        ("estimates", "which The estimator turns"),
        (
            "estimates",
            "Figure 2.1, Figure 2.1 (a), Table 2.1, Table 2.2 and Note 2.1",
        ),
        ("estimates", "Figure 2.1. Where the traps stood."),
        (
            "references",
            "Counts of Triturus &amp; Lissotriton in 12 ponds, 5% of them dry",
        ),
        ("gear", "about ~5 hours"),
        ("gear", "Table A.1. Packing list"),
    ] {
        let words = words(&page(&book, chapter));
        assert!(words.contains(expected), "no `{expected}` in: {words}");
    }
    for (chapter, expected) in [
        ("index", "Counting Newts"),
        ("index", "Volunteers"),
        ("index", "2<sup>nd</sup>"),
        ("index", "H<sub>2</sub>O"),
        ("traps", "<strong>Python</strong>"),
        ("traps", "<p>Torching</p>"),
        ("traps", "<kbd>Stop</kbd>"),
        ("estimates", "<p class=\"aside\">Raw markup survives.</p>"),
        ("references", "https://example.org/~survey/a_b%20c"),
    ] {
        assert!(page(&book, chapter).contains(expected), "{expected}");
    }
    assert_eq!(
        formulas(&page(&book, "traps")),
        [r"\theta", r"n \le 8", "120"]
    );
}

#[test]
fn book_yaml_comes_first() {
    let book = Book::with(&[
        ("a.md", "Text."),
        ("book.yaml", "title: Ours"),
        (
            "_quarto.yml",
            "book:\n  title: Theirs\n  chapters: [gone.qmd]",
        ),
    ]);
    book.build();
    assert!(book.page("a.html").contains("Ours"));
}

#[test]
fn a_text_file_must_be_renamed() {
    let book = Book::with(&[("paper.txt", "$x$")]);
    book.run(&["build", "paper.txt"])
        .exits(2)
        .says("end its name in `.md`");
}

#[test]
fn each_folders_index_has_a_page() {
    let book = Book::with(&[
        ("index.qmd", "Home."),
        ("a/index.qmd", "First."),
        ("b/index.qmd", "Second."),
    ]);
    book.build();
    for (page, text) in [
        ("index.html", "Home."),
        ("a.html", "First."),
        ("b.html", "Second."),
    ] {
        assert!(book.page(page).contains(text), "{page}");
    }
}
