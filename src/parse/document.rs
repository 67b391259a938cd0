//! Builds blocks from pulldown-cmark's events and from what was lifted out.

use super::attributes::Attributes;
use super::context::Context;
use super::div::Blocks;
use super::inline::Run;
use super::preprocess::{self, Item, Kind, Marker};
use super::tree::{Block, Callout, Div, DivKind, Heading, Inline};
use super::{fence, grid, myst};
use crate::diagnostic::Diagnostic;
use crate::source::{Snippet, Span};
use pulldown_cmark::{BlockQuoteKind, CodeBlockKind, Event, OffsetIter, Options, Parser, Tag};
use std::collections::HashMap;
use std::iter::Peekable;
use std::ops::Range;

const EXTENSIONS: Options = Options::ENABLE_TABLES
    .union(Options::ENABLE_FOOTNOTES)
    .union(Options::ENABLE_GFM)
    .union(Options::ENABLE_STRIKETHROUGH)
    .union(Options::ENABLE_TASKLISTS)
    .union(Options::ENABLE_SMART_PUNCTUATION);

/// One text that is being read: a chapter, an included file, or an option's value.
pub struct Document<'a, 'c> {
    pub source: &'a Snippet,
    /// What pulldown-cmark reads in its place.
    pub masked: &'a str,
    pub context: &'a mut Context<'c>,
    pub events: Peekable<OffsetIter<'a>>,
    items: Peekable<std::vec::IntoIter<Item>>,
    /// The attributes met in the current run of inlines, each with the offset of its end.
    pub attributes: Vec<(Attributes, usize)>,
    pub in_link: bool,
    /// A single quote is open, so the next one that ends a word is no apostrophe.
    pub in_single_quotes: bool,
    /// By name: the index of each footnote that is used.
    pub used_notes: HashMap<String, usize>,
    pub defined_notes: Vec<(String, Span, Vec<Block>)>,
}

pub fn parse(source: &Snippet, context: &mut Context) -> Vec<Block> {
    read(source, context, |document| document.blocks())
}

pub fn read<T>(
    source: &Snippet,
    context: &mut Context,
    reader: impl FnOnce(&mut Document) -> T,
) -> T {
    let faults_before = context.faults.len();
    let lifted =
        preprocess::preprocess(source, context.dialect, context.marks_left, context.faults);
    let marks = lifted.items.len() + lifted.note_marks.len() + context.faults.len() - faults_before;
    context.marks_left = context.marks_left.saturating_sub(marks);
    lifted
        .foreign
        .iter()
        .for_each(|span| context.foreign.add(span));
    let mut document = Document {
        source,
        masked: &lifted.masked,
        context,
        events: Parser::new_ext(&lifted.masked, EXTENSIONS)
            .into_offset_iter()
            .peekable(),
        items: lifted.items.into_iter().peekable(),
        attributes: Vec::new(),
        in_link: false,
        in_single_quotes: false,
        used_notes: HashMap::new(),
        defined_notes: Vec::new(),
    };
    let content = reader(&mut document);
    document.place_footnotes(&lifted.note_marks);
    content
}

impl<'a> Document<'a, '_> {
    /// The next lifted item that starts in `range`. Any before it turned out to lie in code.
    pub fn item_in(&mut self, range: &Range<usize>) -> Option<Item> {
        while self
            .items
            .next_if(|i| i.range.start < range.start)
            .is_some()
        {}
        self.items.next_if(|item| item.range.start < range.end)
    }

    /// The next event inside the current element, whose end it consumes.
    pub fn next_inside(&mut self) -> Option<(Event<'a>, Range<usize>)> {
        self.events
            .next()
            .filter(|(event, _)| !matches!(event, Event::End(_)))
    }

    /// Reads the content of the element at `range`. Past the limit on nesting, skips it.
    pub fn nested<T>(
        &mut self,
        range: &Range<usize>,
        read: impl FnOnce(&mut Self) -> T,
    ) -> Option<T> {
        if self
            .context
            .descend(|| self.source.span(range.start..range.start + 1))
        {
            let content = read(self);
            self.context.depth -= 1;
            return Some(content);
        }
        let mut open = 1;
        while open > 0 {
            match self.events.next()?.0 {
                Event::Start(_) => open += 1,
                Event::End(_) => open -= 1,
                _ => {}
            }
        }
        None
    }

    /// The blocks up to the end of the current element.
    fn blocks(&mut self) -> Vec<Block> {
        let mut blocks = Blocks::default();
        loop {
            if self.at_inline() {
                let run = self.run();
                self.paragraph(run, Block::Plain, &mut blocks);
            }
            match self.next_inside() {
                Some((Event::Start(tag), range)) => self.block(tag, range, &mut blocks),
                Some((_, range)) => self.rule(range, &mut blocks),
                None => return blocks.finish(self.context),
            }
        }
    }

    pub fn inner_blocks(&mut self, range: &Range<usize>) -> Vec<Block> {
        self.nested(range, Self::blocks).unwrap_or_else(|| {
            let text = self.source.text()[range.clone()].into();
            vec![Block::Plain(vec![Inline::Text(text)])]
        })
    }

    fn block(&mut self, tag: Tag, range: Range<usize>, blocks: &mut Blocks) {
        match tag {
            Tag::Heading { level, .. } => {
                let run = self.whole_run();
                blocks.push(Block::Heading(heading(level as u8, run, self.context)));
            }
            Tag::BlockQuote(None) => blocks.push(Block::Quote(self.inner_blocks(&range))),
            // `> [!NOTE]`, as GitHub, mdBook and Quarto read it.
            Tag::BlockQuote(Some(kind)) => {
                let kind = DivKind::Callout(match kind {
                    BlockQuoteKind::Note => Callout::Note,
                    BlockQuoteKind::Tip => Callout::Tip,
                    BlockQuoteKind::Important => Callout::Important,
                    BlockQuoteKind::Warning => Callout::Warning,
                    BlockQuoteKind::Caution => Callout::Caution,
                });
                let body = self.inner_blocks(&range);
                blocks.push(Block::Div(Div::new(kind, None, Vec::new(), body)));
            }
            Tag::List(start) => self.list(start, range, blocks),
            Tag::CodeBlock(kind) => self.code_block(kind, range, blocks),
            Tag::HtmlBlock => self.html_block(blocks),
            Tag::FootnoteDefinition(name) => self.footnote(&name, range),
            Tag::Table(alignments) => self.table(&alignments, blocks),
            _ => {
                let run = self.whole_run();
                self.paragraph(run, Block::Paragraph, blocks);
            }
        }
    }

    /// A true rule, or the mask of a `:::` line or an include.
    fn rule(&mut self, range: Range<usize>, blocks: &mut Blocks) {
        match self.item_in(&range) {
            Some(Item {
                range,
                kind: Kind::Marker(marker),
            }) => self.marker(marker, range, blocks),
            _ => blocks.push(Block::Rule),
        }
    }

    fn marker(&mut self, marker: Marker, range: Range<usize>, blocks: &mut Blocks) {
        let span = self.source.span(range);
        match marker {
            Marker::OpenDiv(attributes) => blocks.open_div(attributes, span, self.context),
            Marker::Grid(lines) => blocks.push(grid::table(&lines, self.context)),
            Marker::Target(label) => blocks.targets.push(label),
            Marker::Nothing => {}
            Marker::Directive(opening, inside) => {
                if myst::directive(&opening, &inside, blocks, self.context).is_none() {
                    let name = opening
                        .text()
                        .trim_start_matches(':')
                        .split_inclusive('}')
                        .next()
                        .unwrap_or_default()
                        .trim();
                    let fault = Diagnostic::warning(
                        opening.whole(),
                        format!("MyST's `{name}` is shown as plain Markdown"),
                    );
                    self.context
                        .report_once(fault.with_hint("it has no effect here"));
                    let argument = opening
                        .text()
                        .split_once('}')
                        .map_or("", |(_, rest)| rest.trim());
                    blocks.current().extend(
                        (!argument.is_empty())
                            .then(|| Block::Paragraph(vec![Inline::Text(argument.into())])),
                    );
                    blocks
                        .current()
                        .extend(myst::content(&inside, self.context));
                }
            }
            Marker::CloseDiv => blocks.close_div(span, self.context),
            Marker::Include(path) => blocks.current().extend(self.context.include(&path, span)),
        }
    }

    fn paragraph(&mut self, run: Run, wrap: fn(Vec<Inline>) -> Block, blocks: &mut Blocks) {
        let Some(run) = self.caption(run, blocks) else {
            return;
        };
        let mut content = run.content;
        let mut label = None;
        if let Some(mut attributes) = run.attributes {
            label = attributes
                .label
                .take_if(|_| matches!(content[..], [Inline::Image(_)]));
            attributes.ignore_rest(&[], self.context);
        }
        let has_caption =
            matches!(&content[..], [Inline::Image(image)] if !image.content.is_empty());
        if (label.is_some() || has_caption && self.context.dialect.is_pandoc())
            && let Some(Inline::Image(image)) = content.pop()
        {
            if let Some(label) = &label {
                label.require_prefix("fig", "a picture", self.context.faults);
            }
            blocks.push(Block::Picture { label, image });
        }
        if !content.is_empty() {
            blocks.push(wrap(content));
        }
    }

    fn code_block(&mut self, kind: CodeBlockKind, range: Range<usize>, blocks: &mut Blocks) {
        let text = self.source.text();
        let opening = text[range.clone()].lines().next().unwrap_or_default();
        let mut code = self.source.slice(range.start..range.start);
        let mut end = range.start + opening.len();
        while let Some((event, line)) = self.next_inside() {
            end = line.end;
            match event {
                // What is left of a tab, after the indentation, has no place in the source.
                Event::Text(spaces) if line.is_empty() => {
                    code.push(&spaces, self.source.span(line).range().start);
                }
                _ => code.append(&self.source.slice(line)),
            }
        }
        let opening = self.source.slice(range.start..range.start + opening.len());
        if kind.is_indented() {
            return blocks.push(fence::indented(code, self.context));
        }
        let closed = text[end.min(range.end)..range.end].contains(['`', '~']);
        if !closed || myst::directive(&opening, &code, blocks, self.context).is_none() {
            blocks.push(fence::fenced(&opening, code, closed, self.context));
        }
    }

    /// Raw HTML, in whose text formulas and values still work.
    fn html_block(&mut self, blocks: &mut Blocks) {
        let mut parts = Vec::new();
        let mut open_comment = None;
        while let Some((_, mut line)) = self.next_inside() {
            let written = &self.source.text()[line.clone()];
            fence::reject_in_html(
                self.source,
                line.clone(),
                open_comment.is_some(),
                self.context,
            );
            open_comment = match (written.rfind("<!--"), written.rfind("-->")) {
                (None, None) => open_comment,
                (open, close) => open.filter(|_| open > close).map(|at| line.start + at),
            };
            while let Some(item) = self.item_in(&line) {
                push_html(
                    &mut parts,
                    &self.source.text()[line.start..item.range.start],
                );
                line.start = item.range.end.min(line.end);
                match item.kind {
                    Kind::Marker(marker) => {
                        flush_html(&mut parts, blocks);
                        self.marker(marker, item.range, blocks);
                    }
                    Kind::Attributes(_) => push_html(&mut parts, &self.source.text()[item.range]),
                    _ => self.lifted(item, &mut parts),
                }
            }
            push_html(&mut parts, &self.source.text()[line]);
        }
        if let Some(at) = open_comment {
            let span = self.source.span(at..at + "<!--".len());
            self.context
                .error(span, "this comment is never closed", "end it with `-->`");
            push_html(&mut parts, "-->");
        }
        flush_html(&mut parts, blocks);
    }
}

pub fn heading(level: u8, run: Run, context: &mut Context) -> Heading {
    let (mut label, mut numbered) = (None, true);
    if let Some(mut attributes) = run.attributes {
        label = attributes.label.take();
        numbered = !attributes.take_class("unnumbered");
        attributes.ignore_rest(&[".unnumbered"], context);
    }
    Heading {
        level,
        content: run.content,
        label,
        targets: Vec::new(),
        numbered,
    }
}

fn push_html(parts: &mut Vec<Inline>, html: &str) {
    match parts.last_mut() {
        Some(Inline::Html(last)) => last.push_str(html),
        _ => parts.push(Inline::Html(html.into())),
    }
}

fn flush_html(parts: &mut Vec<Inline>, blocks: &mut Blocks) {
    match &mut parts[..] {
        [] => {}
        [Inline::Html(html)] if html.trim().is_empty() => {}
        [Inline::Html(html)] => blocks.push(Block::Html(std::mem::take(html))),
        _ => blocks.push(Block::Plain(std::mem::take(parts))),
    }
    parts.clear();
}
