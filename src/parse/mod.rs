//! Parse: text to a document tree with spans.
//!
//! A chapter is read in two steps. `preprocess` finds what CommonMark does not know (formulas, `:::`
//! lines, citations) and masks it with filler of the same length, so that every offset holds.
//! `document` then follows pulldown-cmark through the masked text and puts those parts back.

mod attributes;
pub mod bibliography;
mod bookdown;
mod cell;
mod citation;
mod context;
mod display;
mod div;
mod document;
mod fence;
mod footnotes;
mod foreign;
mod foreign_code;
mod front_matter;
mod grid;
mod inline;
mod list;
mod myst;
mod options;
mod preprocess;
pub mod settings;
mod slider;
mod table;
#[cfg(test)]
mod tests;
pub mod tex;
pub mod tree;
mod yaml;

pub use bookdown::pandoc_anchor;

use crate::diagnostic::Diagnostic;
use crate::locale::Locale;
use crate::read::{Dialect, Files};
use crate::source::{Snippet, SourceFile};
use context::Context;
use settings::macro_files;
use std::sync::Arc;
use tree::{Block, Chapter, Heading, Inline};

/// Parses a chapter and what it includes. Faults never stop it: the tree holds all that could be read.
pub fn parse_chapter(
    file: &Arc<SourceFile>,
    files: &dyn Files,
    faults: &mut Vec<Diagnostic>,
) -> Chapter {
    parse_chapter_of(Dialect::Veribook, &Locale::default(), file, files, faults)
}

/// The same, for a chapter of a book in this dialect and language.
pub fn parse_chapter_of(
    dialect: Dialect,
    locale: &Locale,
    file: &Arc<SourceFile>,
    files: &dyn Files,
    faults: &mut Vec<Diagnostic>,
) -> Chapter {
    let mut context = Context::new(dialect.of_chapter(&file.path), locale, file, files, faults);
    let (front, text) = if context.admit(file) {
        front_matter::split(file, files, context.faults)
    } else {
        (Default::default(), Snippet::empty(file, 0))
    };
    context.macros = front.macros;
    let mut body = document::parse(&text, &mut context);
    add_script_macros(&body, &mut context);
    let is_bookdown = context.dialect == Dialect::Bookdown;
    let opens = is_bookdown
        .then(|| bookdown::headings(&mut body, file))
        .flatten();
    // The front matter of bookdown's first chapter is that of the book.
    let is_of_book = is_bookdown && dialect == Dialect::Bookdown && file.path == "index.Rmd";
    let (title, preamble) = if is_of_book {
        Default::default()
    } else {
        (front.title, front.preamble)
    };
    // The title comes last, so that a value in it sees the chapter's cells.
    let mut title = match title {
        Some(title) => Some(inline::parse_title(&title, &mut context)),
        None => take_opening_heading(&mut body, context.dialect),
    };
    if is_bookdown && title.is_some() {
        bookdown::warn_of_further_chapters(&body, file, &mut context);
    }
    let preamble = preamble.iter();
    let preamble = preamble.map(|text| Block::Paragraph(inline::parse(text, &mut context)));
    body.splice(0..0, preamble);
    Chapter {
        file: file.clone(),
        label: title.as_ref().and_then(|title| title.label.clone()),
        numbered: title.as_ref().is_none_or(|title| title.numbered),
        targets: title
            .as_mut()
            .map_or_else(Vec::new, |title| std::mem::take(&mut title.targets)),
        nocite: front.nocite,
        opens,
        foreign: context.foreign,
        title: title.map(|title| title.content),
        description: front.description,
        body,
        footnotes: context.footnotes,
        computations: context.computations,
        macros: context.macros,
        displays: context.displays,
        statements: context.statements,
    }
}

/// Those of a script that sets MathJax up in the chapter itself.
fn add_script_macros(body: &[Block], context: &mut Context) {
    for block in body {
        if let Block::Html(html) = block
            && html.contains("MathJax")
        {
            let mut found = macro_files::in_scripts(&Snippet::detached("<script>", html));
            macro_files::keep_sound(&mut found, &mut Vec::new());
            context.macros.splice(0..0, found);
        }
    }
}

/// The macros that a chapter's own file defines.
pub fn definitions_in(file: &Arc<SourceFile>) -> Vec<Snippet> {
    let (source, mut found) = (Snippet::of_file(file), Vec::new());
    for item in preprocess::preprocess(
        &source,
        Dialect::Bookdown,
        context::MAX_MARKS,
        &mut Vec::new(),
    )
    .items
    {
        match item.kind {
            preprocess::Kind::Definition(definition) => found.push(definition),
            preprocess::Kind::Formula(formula, ..) => {
                found.extend(macro_files::definitions(&formula.tex))
            }
            _ => {}
        }
    }
    macro_files::keep_sound(&mut found, &mut Vec::new());
    found
}

/// The macros of a file's front matter and of its MathJax scripts, and where the front matter ends.
pub fn head_macros(file: &Arc<SourceFile>, files: &dyn Files) -> (Vec<Snippet>, usize) {
    let (front, body) = front_matter::split(file, files, &mut Vec::new());
    let mut macros = front.macros;
    if body.text().contains("MathJax") {
        macros.extend(macro_files::in_scripts(&body));
    }
    (macros, file.text.len() - body.text().len())
}

/// A comment or a set-up cell may stand above the title, and in other tools' books a picture.
fn take_opening_heading(body: &mut Vec<Block>, dialect: Dialect) -> Option<Heading> {
    let is_set_up = |block: &Block| match block {
        Block::Code { .. } | Block::Picture { .. } => dialect != Dialect::Veribook,
        Block::Paragraph(content) => {
            dialect != Dialect::Veribook && matches!(content[..], [Inline::Image(_)])
        }
        Block::Div(div) => dialect.is_read_in_part() && div.body.is_empty(),
        _ => matches!(block, Block::Html(_) | Block::Cell(_)),
    };
    let at = body.iter().position(|block| !is_set_up(block))?;
    match body.remove(at) {
        Block::Heading(heading) if heading.level == 1 => Some(heading),
        other => {
            body.insert(at, other);
            None
        }
    }
}

/// A formula as its author wrote it, without its delimiters.
#[derive(Debug)]
pub struct Formula {
    pub tex: Snippet,
    pub display: bool,
}

/// Every delimited formula of a Markdown text, in order.
pub fn formulas(text: &Snippet) -> Vec<Formula> {
    let items = preprocess::preprocess(text, Dialect::Veribook, usize::MAX, &mut Vec::new())
        .items
        .into_iter();
    items
        .filter_map(|item| match item.kind {
            preprocess::Kind::Formula(formula, _) => Some(formula),
            _ => None,
        })
        .collect()
}
