//! The interface's words and number formats.

use crate::harness::Book;
use crate::notation::words;

const CHAPTER: &str = "# A\n\n::: {#thm-a}\n`{calc} percent(0.125, 1)`\n:::\n\n\
    ```{claim}\n#| says: So.\n#| expect: refuted\ncheck [1, 2] == [1, 3]\n```\n\n\
    ```{figure}\nplot(x=[0.5, 1], y=[1, 2], x_label=text(percent(0.125, 1)))\n```\n";

fn book(settings: &str) -> Book {
    Book::with(&[("a.md", CHAPTER), ("book.yaml", settings)])
}

#[test]
fn a_shipped_language_reaches_the_text_the_claims_the_figures_and_the_missing_page() {
    for (tag, text, note, figure, missing) in [
        (
            "de-AT",
            "Satz 1.1. 12,5 %",
            "bei [1]",
            "Diagramm über 12,5",
            "Seite nicht gefunden",
        ),
        (
            "es",
            "Teorema 1.1. 12,5 %",
            "en [1]",
            "en función de 12,5",
            "Página no encontrada",
        ),
    ] {
        let book = book(&format!("lang: {tag}"));
        assert!(!book.build().stderr.contains("warning"));
        let page = book.page("a.html");
        assert!(words(&page).contains(text), "{}", words(&page));
        assert!(page.contains(note) && page.contains(figure), "{tag}");
        assert!(page.contains(&format!("<html lang=\"{tag}\">")));
        assert!(book.page("404.html").contains(missing));
    }
}

#[test]
fn an_unknown_language_gets_english_words_and_a_warning() {
    let book = book("lang: it");
    book.build()
        .says("no words for the language `it`")
        .says("book.yaml:1:7");
    let page = book.page("a.html");
    assert!(words(&page).contains("Theorem 1.1. 12.5%") && page.contains("lang=\"it\""));
}

#[test]
fn a_book_adds_a_language_or_changes_one() {
    let book = book("words: it.yaml\nlang: it");
    book.write("it.yaml", "theorem: Teorema\ndecimal_mark: ','");
    assert!(!book.build().stderr.contains("warning"));
    let page = book.page("a.html");
    assert!(words(&page).contains("Teorema 1.1. 12,5%") && page.contains(">12,5%<"));
    assert!(page.contains("Counterexample"));

    book.write(
        "book.yaml",
        "lang: de-CH\nwords: {decimal_mark: ., theorem: Theorem}",
    );
    book.build();
    let page = words(&book.page("a.html"));
    assert!(page.contains("Theorem 1.1. 12.5 %") && page.contains("Gegenbeispiel"));
}

#[test]
fn a_word_that_cannot_serve_is_an_error_at_its_line() {
    for (word, message) in [
        ("theorm: Satz", "did you mean `theorem`?"),
        ("results: Treffer", "must hold `{}` once"),
        ("search: <b>", "which no word may"),
        ("decimal_mark: x", "cannot be a decimal mark"),
    ] {
        let run = book(&format!("words:\n  {word}")).run(&["check"]);
        run.exits(2).says(message).says("book.yaml:2:3");
    }
    book("words: none.yaml")
        .run(&["check"])
        .exits(2)
        .says("no file `none.yaml`");
    book("lang: français")
        .run(&["check"])
        .exits(2)
        .says("not the tag");
}

#[test]
fn straight_quotes_become_the_marks_of_the_language() {
    let text = "# A\n\n\"Eins 'geht's' zwei\", Hans' „drei\" \\\"vier\\\" `\"code\"`";
    for (tag, expected) in [
        ("en", "“Eins ‘geht’s’ zwei”, Hans’ „drei”"),
        ("de", "„Eins ‚geht’s‘ zwei“, Hans’ „drei“"),
        ("es", "«Eins “geht’s” zwei», Hans’ „drei»"),
        ("fr", "«\u{a0}Eins “geht’s” zwei\u{a0}», Hans’ „drei\u{a0}»"),
    ] {
        let book = Book::with(&[("a.md", text), ("book.yaml", &format!("lang: {tag}"))]);
        book.build();
        let page = book.page("a.html");
        let expected = format!("{expected} &quot;vier&quot; <code>&quot;code&quot;</code>");
        assert!(page.contains(&expected), "{page}");
    }
}
