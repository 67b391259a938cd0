//! The notation of chapters, from the text to the page.

use crate::harness::Book;

const BIBLIOGRAPHY: &str = "@book{ross, author = {Ross, Ronald}, title = {Malaria}, year = 1911}";

fn book(chapter: &str) -> Book {
    Book::with(&[
        ("1-a.md", chapter),
        ("book.yaml", "bibliography: a.bib"),
        ("a.bib", BIBLIOGRAPHY),
    ])
}

/// The page of a chapter that builds with no warning.
#[track_caller]
fn page(chapter: &str) -> String {
    let book = book(chapter);
    let run = book.run(&["build"]);
    let is_clean = run.status == Some(0) && !run.stderr.contains("warning");
    assert!(is_clean, "{chapter}\n{}", run.stderr);
    book.page("1-a.html")
}

/// The TeX that KaTeX was given for each formula.
pub fn formulas(page: &str) -> Vec<String> {
    let starts = page.split("<annotation encoding=\"application/x-tex\">");
    let tex = starts.skip(1).map(|rest| rest.split('<').next().unwrap());
    tex.map(|tex| tex.split_whitespace().collect::<Vec<_>>().join(" "))
        .collect()
}

/// The text of a page's chapter, without tags and with single spaces.
pub fn words(page: &str) -> String {
    let chapter = &page[page.find("<h1").unwrap()..];
    let text = chapter.split('<').filter_map(|part| part.split_once('>'));
    let text: String = text.map(|(_, text)| text).collect();
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn assert_reads(chapter: &str, expected: &str) {
    let words = words(&page(chapter));
    assert!(words.contains(expected), "no `{expected}` in: {words}");
}

#[test]
fn markdown_leaves_formulas_alone() {
    for (chapter, expected) in [
        (
            r"$\hat{u}_{n} + \hat{v}_{n}$",
            &[r"\hat{u}_{n} + \hat{v}_{n}"][..],
        ),
        ("$S^*$ and $I^*$, $a*b*c$", &["S^*", "I^*", "a*b*c"]),
        (r"\(a_1\) and \[b_1\]", &["a_1", "b_1"]),
        (
            r"$[a](b)$ $\{x\}$ $a~b~c$ $2^[$",
            &["[a](b)", r"\{x\}", "a~b~c", "2^["],
        ),
        (
            r"$ \alpha_1 $ and $ \begin{matrix}a\end{matrix}$",
            &[r"\alpha_1", r"\begin{matrix}a\end{matrix}"],
        ),
        ("$a +\nb$", &["a + b"]),
        (r"$x \text{ if $y$}$", &[r"x \text{ if $y$}"]),
        ("> $$\n> a\n>\n> - b\n> $$", &["a - b"]),
        ("> > \\[a\n> > b\\]", &["a b"]),
        (
            "- item\n\n  $$\n  a\n  - b\n\n  + c\n  $$\n- next",
            &["a - b + c"],
        ),
        ("1. > $$a\n   > b$$", &["a b"]),
        ("$$\na\n=\nb\n\n    c\n* d\n$$", &["a = b c * d"]),
        ("<div>\n$a_1$\n</div>", &["a_1"]),
        ("Text[^n]\n\n[^n]: $a_1$ and $b_1$", &["a_1", "b_1"]),
    ] {
        let page = page(chapter);
        assert_eq!(formulas(&page), expected, "{chapter}");
        assert!(!page.contains("<em>") && !page.contains("<h2"), "{chapter}");
    }
}

#[test]
fn a_complex_number_or_a_polynomial_is_bracketed_like_any_sum() {
    let setup = "```{compute}\nz = complex(1, -2); p = polynomial([-1, 0, 1/2])\n```\n";
    for (tex, expected) in [
        (r"z = \val{z}", "z = {1 - 2i}"),
        (r"\val{p} + 1 = 0", "{0.5x^{2} - 1} + 1 = 0"),
        (r"\frac{\val{z}}{\val{z}}", r"\frac{{1 - 2i}}{{1 - 2i}}"),
        (r"\val{z}^2", r"{\left(1 - 2i\right)}^2"),
        (r"3 - \val{z}", r"3 - {\left(1 - 2i\right)}"),
        (r"\val{z} w", r"{\left(1 - 2i\right)} w"),
        (r"\val{z} / 2", r"{\left(1 - 2i\right)} / 2"),
    ] {
        assert_eq!(formulas(&page(&format!("{setup}${tex}$"))), [expected]);
    }
    assert_reads(&format!("# A\n{setup}So `{{calc}} z`."), "So 1 − 2i.");
}

#[test]
fn values_work_in_headings_tables_and_captions() {
    let chapter = "# A `{calc} 1/40`\n\n| a |\n|---|\n| `{calc} -10^8` |\n\n\
        : Of `{calc} 6 * 7`, no less {#tbl-a}\n";
    for expected in ["A 0.025", "−100000000", "Of 42, no less"] {
        assert_reads(chapter, expected);
    }
    book("```{figure}\n#| fig-alt: At `{calc} 1`\nplot(x=[1], y=[1])\n```")
        .build()
        .says("`fig-alt` is plain text");
}

#[test]
fn bars_in_a_formula_split_no_cell() {
    let page = page("| p | q | r |\n|---|---|---|\n| $P(A|B)$ | $\\|v\\|$ | last |\n");
    assert_eq!(formulas(&page), ["P(A|B)", r"\|v\|"]);
    assert_eq!(page.matches("<td").count(), 3);
    assert!(page.contains("<td>last</td>"));
}

#[test]
fn prices_and_code_are_text() {
    for (chapter, expected) in [
        ("from $3 to $8", "from $3 to $8"),
        ("$3-$8", "$3-$8"),
        (r"$ \val{1 + 2} or $ \val{8}", "$ 3 or $ 8"),
        ("5$ and 6$", "5$ and 6$"),
        (r"\$4 and \$x\$", "$4 and $x$"),
        ("`$x$` and ``$$y$$``", "$x$ and $$y$$"),
        ("$5 for `a$b`", "$5 for a$b"),
        ("```sh\necho $a$b\n```\n\n    $c$", "echo $a$b $c$"),
        ("[pay $5](http://a.example/$x$)", "pay $5"),
        ("write to a@b.example", "write to a@b.example"),
    ] {
        assert_reads(chapter, expected);
    }
}

#[test]
fn bare_environments_render_and_take_labels() {
    for (name, body) in [
        ("equation", "a = b"),
        ("displaymath", "a = b"),
        ("align", r"a &= b \nonumber \\ c &= d"),
        ("flalign", r"a &= b && \\ c &= d &&"),
        ("alignat", r"{2} a &= b & c &= d"),
        ("eqnarray", r"a &=& b \\ c &=& d"),
        ("gather", r"a \\ b"),
        ("multline", r"a + b \\ + c"),
    ] {
        for name in [name.to_owned(), format!("{name}*")] {
            let page = page(&format!(
                "\\begin{{{name}}}{body} \\label{{one}}\n\\end{{{name}}}\n\nSee \\eqref{{one}}, \\ref{{one}}."
            ));
            assert_eq!(formulas(&page).len(), 1, "{name}");
            assert!(words(&page).contains("See (1.1), 1.1."), "{name}");
        }
    }
}

#[test]
fn macros_hold_for_the_chapter() {
    let page = page("\\newcommand{\\twice}[1]{2#1}\n\n$$\\def\\N{n}$$\n\n$\\twice{\\N}$");
    assert_eq!(formulas(&page), ["2n"]);
}

#[test]
fn a_rejected_formula_is_an_error_at_its_place() {
    for (chapter, place) in [
        ("é $a + \\oops$", "1:8"),
        ("> $$\n> a\n> \\oops\n> $$", "3:3"),
        ("|a|\n|-|\n|$\\oops$|", "3:3"),
        ("A^[note $\\oops$]", "1:10"),
        ("[@ross, $\\oops$]", "1:10"),
        ("---\ntitle: A $\\oops$\n---", "2:11"),
        ("```{claim}\n#| says: $\\oops$\ncheck 1 < 2\n```", "2:11"),
    ] {
        book(chapter)
            .run(&["check"])
            .exits(2)
            .says(&format!("1-a.md:{place}\n"));
    }
}

#[test]
fn every_kind_of_block_is_numbered_and_reached() {
    let kinds = "thm Theorem,lem Lemma,cor Corollary,prp Proposition,def Definition,exm Example,exr Exercise,sol Solution,rem Remark";
    for (prefix, word) in kinds.split(',').filter_map(|kind| kind.split_once(' ')) {
        let chapter = format!("::: {{#{prefix}-a}}\nText.\n:::\n\nSee @{prefix}-a.");
        assert_reads(&chapter, &format!("See {word} 1.1."));
    }
    assert_reads(
        "## S {#sec-a}\n\n$$x$$ {#eq-a}\n\n|a|\n|-|\n\n: T {#tbl-a}\n\n@sec-a, [@eq-a; @tbl-a].",
        "Section 1.1, Equation (1.1), Table 1.1.",
    );
    assert_reads(
        ":::: {.callout-note}\n## Mind\n::: {.proof}\nPlain.\n:::\n::::",
        "Mind Proof. Plain.",
    );
}

#[test]
fn citations_take_markdown_and_tex() {
    for (chapter, expected) in [
        ("@ross says", "Ross (1911) says"),
        ("@ross [p. 3] says", "Ross (1911, p. 3) says"),
        ("> @ross\n> [p. 3] says", "Ross (1911, p. 3) says"),
        ("@ross [here](#top)", "Ross (1911) here"),
        ("@ross [@ross]", "Ross (1911) (Ross 1911)"),
        (
            "## B {#sec-b}\n\nIn [-@sec-b], [@sec-b; -@sec-b]",
            "In 1.1, Section 1.1, 1.1",
        ),
        (
            "[see @ross, pp. 3--4; -@ross]",
            "(see Ross 1911, pp. 3–4; 1911)",
        ),
        (r"[@ross, \S 2, p.\ 3]", "(Ross 1911, § 2, p. 3)"),
        ("[*cf.* @ross, at $5]", "(cf. Ross 1911, at $5)"),
        ("> [see\n> @ross, p.~`{calc} 1+2`]", "(see Ross 1911, p. 3)"),
    ] {
        assert_reads(chapter, expected);
    }
    let page = page(r"[@ross, for $x \in [0; 1]$]");
    assert_eq!(formulas(&page), [r"x \in [0; 1]"]);
    assert!(words(&page).contains("(Ross 1911, for"));
}

#[test]
fn footnotes_of_both_kinds_share_one_count() {
    assert_reads(
        "A^[One, *with* [@ross] and [a](#top).] B[^b] C^[Three\n`{calc} 1+2`.]\n\n[^b]: Two.",
        "A1 B2 C3 One, with (Ross 1911) and a. ↑ Two. ↑ Three 3. ↑",
    );
    book("A[^gone].")
        .build()
        .says("there is no footnote `gone`");
    book("A.\n\n[^idle]: B.").build().says("never used");
}

#[test]
fn an_option_needs_no_quotes() {
    for (written, expected) in [
        ("Note: x", "Note: x"),
        ("@ross", "@ross"),
        ("[@ross, §3]", "[@ross, §3]"),
        ("\"[@ross, §3]\"", "[@ross, §3]"),
        ("'It''s so'", "It's so"),
        ("\"a\" or \"b\"", "\"a\" or \"b\""),
        ("\"$\\beta$\"", "$\\beta$"),
        ("Case #1, 50% *sure*", "Case #1, 50% *sure*"),
        ("1. First", "1. First"),
        ("one\n#|   two", "one two"),
        (">\n#|   one\n#|   two", "one two"),
    ] {
        let chapter =
            format!("```{{claim}}\n#| says: {written}\n#|source : {written}\ncheck 1 < 2\n```");
        let claims = book(&chapter).run(&["check", "--json"]).exits(0).json();
        assert_eq!(claims["claims"][0]["says"], expected);
        assert_eq!(claims["claims"][0]["source"], expected);
    }
}

#[test]
fn a_slip_in_an_option_is_named() {
    for (option, expected) in [
        ("#| expct: refuted", "did you mean `expect`?"),
        ("#| expect: refutd", "did you mean `refuted`?"),
        ("#| expect refuted", "this is not an option"),
        ("#| expect = refuted", "this is not an option"),
        ("# | expect: refuted", "read as a comment"),
        ("#|     expect: refuted", "indent it less"),
        ("#|   check 1 == 2", "remove its `#|`"),
        ("#| says: Again.", "given twice"),
        ("#| label: five", "write `clm-five`"),
        ("#| label:", "is empty"),
        ("#| corrects: clm-none", "clm-none"),
    ] {
        let chapter = format!("```{{claim}}\n#| says: So.\n{option}\ncheck 1 < 2\n```");
        book(&chapter)
            .run(&["check"])
            .exits(2)
            .says(expected)
            .says("1-a.md:3:");
    }
}

#[test]
fn ordinary_prose_is_not_taken_for_pandocs_notation() {
    for text in [
        "a^2+b^2 and x^2y^3",
        "from ~5 to ~10, or (~a b~)",
        "2^10 or 2^n^2",
    ] {
        assert_reads(text, text);
    }
    let sentence = "Cette longue phrase a été coupée par un éditeur juste avant ses deux points";
    assert_reads(&format!("{sentence}\n: voici."), "points : voici.");
}

#[test]
fn no_break_spaces_count_as_spaces_in_notation() {
    assert_reads("##\u{a0}Été\u{a0}{#sec-a}\n\n@sec-a", "Section 1.1");
    for settings in ["title:\u{a0}Été\u{a0}: un", "title\u{a0}: Été\u{a0}: un"] {
        let book = Book::with(&[
            ("a.md", ""),
            ("book.yaml", &settings.replace(": un", ":\u{a0}un")),
        ]);
        book.build();
        assert!(book.page("a.html").contains("Été\u{a0}:\u{a0}un"));
    }
}

#[test]
fn a_control_character_is_pointed_out() {
    book("one\n\u{1b}[32mtwo")
        .build()
        .says("U+001B")
        .says("1-a.md:2:1");
}

#[test]
fn notation_that_is_shown_as_text_gets_a_warning() {
    book("\\begin{tabular}a\\end{tabular}")
        .build()
        .says("the environment `tabular`");
    book("---\ntitle: A\n\nText.")
        .build()
        .says("front matter is never closed");
}

#[test]
fn a_percent_sign_that_hides_the_rest_of_a_formula_gets_a_warning() {
    for chapter in [
        "$t = 5 %$",
        r"$$p = 50% \times 2$$",
        "$$\n5\\,% x\n$$",
        "$x % y$",
        r"$$\val{5} %$$",
    ] {
        book(chapter).build().says(r"write `\%`");
    }
    for chapter in [
        r"$5\,\%$",
        r"$\val{7 % 4}$",
        "$$\nx % why 5%\n+ 2\n% more\n$$",
        r"$\verb|5%|$",
    ] {
        assert_eq!(formulas(&page(chapter)).len(), 1);
    }
}

#[test]
fn the_references_name_editors_editions_and_theses() {
    let entries = "@incollection{a, author={A, Al}, title={T}, booktitle={Acts}, editor={Roy, Em and Li, Bo}, year=2001}
        @book{b, author={B, Al}, title={U}, edition={2}, editor={Roy, Em}, year=2002}
        @phdthesis{c, author={C, Al}, title={V}, school={Lyon}, year=2003}
        @mastersthesis{d, author={D, Al}, title={W}, edition={Revised edition}, year=2004}
        @phdthesis{e, author={E, Al}, title={X}, type={Habilitation}, edition={11}, year=2005}";
    for (lang, expected) in [
        (
            "en",
            [
                "T. In Em Roy and Bo Li (eds.), Acts.",
                "U. Edited by Em Roy. 2nd ed.",
                "V. PhD thesis, Lyon.",
                "W. Revised edition. Master’s thesis.",
                "X. 11th ed. Habilitation.",
            ],
        ),
        (
            "fr",
            [
                "T. Dans Em Roy et Bo Li (dir.), Acts.",
                "U. Édité par Em Roy. 2e éd.",
                "V. Thèse de doctorat, Lyon.",
                "W. Revised edition. Mémoire de master.",
                "X. 11e éd. Habilitation.",
            ],
        ),
    ] {
        let book = book("[@a; @b; @c; @d; @e]");
        book.write("a.bib", entries);
        book.write("book.yaml", format!("bibliography: a.bib\nlang: {lang}"));
        book.build();
        let list = words(&book.page("references.html"));
        for entry in expected {
            assert!(list.contains(entry), "no `{entry}` in: {list}");
        }
    }
}

#[test]
fn a_percentage_in_a_french_figure_has_its_comma_and_its_space() {
    let book = book(
        "```{figure}\nprobability_tree([[\"a\", percent(0.355, 1)], [text(\"b \", percent(0.2)), percent(0.645, 1)]])\n```",
    );
    book.write("book.yaml", "lang: fr");
    book.build();
    let page = book.page("1-a.html");
    assert!(page.contains(">35,5\u{202f}%<") && page.contains(">b 20\u{202f}%<"));
}

#[test]
fn a_formula_may_be_padded_wrapped_or_escaped_for_mathjax() {
    for (chapter, expected) in [
        (
            r"Let $\{f_t\}_{t=0}^T $ and $a*b $ and $c*d $, and $ x_t $ grow.",
            &[r"\{f_t\}_{t=0}^T", "a*b", "c*d", "x_t"][..],
        ),
        (
            "- so $a\n  + b$ and \\(c\n  - d\\)\n- next",
            &["a + b", "c - d"],
        ),
        (
            r"\\( a_1 + b\_1 \\) and \\[ x \\\\ y \\]",
            &["a_1 + b_1", r"x \\ y"],
        ),
        (
            r"\newcommand{\R}{\mathbb R}\def\o{(} $\hat\R \frac\R\R \left\o x\right)$",
            &[r"\hat{\mathbb R}\frac{\mathbb R}{\mathbb R}\left(x\right)"],
        ),
    ] {
        assert_eq!(formulas(&page(chapter)), expected, "{chapter}");
    }
    assert_reads(r"$$y \label{eq:a}$$ See \\eqref{eq:a}.", "See (1.1).");
}

#[test]
fn prices_and_escaped_brackets_are_no_formulas() {
    for text in [
        "It costs $10, or US$ 20 abroad.",
        "Il coûte 5$, puis 10$.",
        "Set $HOME_DIR and $PATH_NAME now",
        "From $ 5 to $ 6",
        "- one $5\n- two $ and more",
    ] {
        assert!(formulas(&page(text)).is_empty(), "{text}");
    }
    assert_reads(
        r"\[This is only an aside.\] See \[1\] and \[2, 3\].",
        "[This is only an aside.] See [1] and [2, 3].",
    );
}

#[test]
fn marks_in_a_row_and_blank_lines_of_code_can_be_seen() {
    assert_reads(
        "Sing[^a][^b]^[Three.].\n\n[^a]: One.\n[^b]: Two.",
        "Sing1,2,3.",
    );
    assert!(page("```\n\nfirst\n\n\n```").contains("<code>\nfirst\n\n\n</code>"));
}

#[test]
fn a_table_shows_codes_as_they_were_written() {
    let book = book("```{table}\ncolumns(read_csv(\"c.csv\")[1:], \"zip\", \"week\")\n```");
    book.write("c.csv", "zip,week,n\n10001,2020.1,4\n02116,2020.10,5\n");
    book.build().says("c.csv:3:1").says("2 warnings");
    assert!(
        book.page("1-a.html")
            .contains("<td>02116</td><td>2020.10</td>")
    );
}

#[test]
fn a_task_list_has_boxes() {
    for gap in ["\n", "\n\n"] {
        let page = page(&["# A\n\n- [ ] read $x$", "- [x] write", "- [y] stay"].join(gap));
        let text = words(&page);
        assert!(
            text.contains("☐ read") && text.contains("☑ write [y] stay"),
            "{text}"
        );
    }
}
