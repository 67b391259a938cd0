//! Builds the content of a paragraph, a heading, a table's cell or a caption.

use super::attributes::Attributes;
use super::context::Context;
use super::document::{self, Document};
use super::preprocess::{FILLER, Item, Kind};
use super::tree::{ComputationKind, Heading, Inline, Link};
use super::{citation, fence, tex};
use crate::source::Snippet;
use pulldown_cmark::{Event, LinkType, Tag};
use std::ops::Range;

/// Put before a value, so that one such as `1. First` or `> 5` opens no list or quote.
const LEAD: &str = "x ";

/// Inlines, with the attributes that close them.
#[derive(Default)]
pub struct Run {
    pub content: Vec<Inline>,
    pub attributes: Option<Attributes>,
    /// Where it starts in its document.
    pub start: usize,
}

impl Run {
    pub fn without_attributes(self, context: &mut Context) -> Vec<Inline> {
        if let Some(attributes) = self.attributes {
            attributes.ignore_rest(&[], context);
        }
        self.content
    }

    /// Drops a mark such as `: ` from the start.
    pub fn drop_lead(&mut self, lead: &str) {
        if let Some(Inline::Text(text)) = self.content.first_mut()
            && let Some(rest) = text.strip_prefix(lead.trim_end())
        {
            *text = rest.into();
        }
        trim(&mut self.content);
    }
}

/// An option's or an attribute's value, as one line of Markdown.
pub fn parse(value: &Snippet, context: &mut Context) -> Vec<Inline> {
    parse_run(value, context).without_attributes(context)
}

pub fn parse_title(value: &Snippet, context: &mut Context) -> Heading {
    document::heading(1, parse_run(value, context), context)
}

fn parse_run(value: &Snippet, context: &mut Context) -> Run {
    let mut line = value.slice(0..0);
    let mut start = 0;
    line.push(LEAD, value.whole().range().start);
    for part in value.text().split(['\n', '\r']) {
        line.append(&value.slice(start..start + part.len()));
        start += part.len() + 1;
        line.push(" ", value.span(start - 1..start - 1).range().start);
    }
    let mut run = document::read(&line, context, |document| {
        document.events.next();
        document.run()
    });
    run.drop_lead(LEAD);
    run
}

fn is_inline(event: &Event) -> bool {
    match event {
        Event::Start(tag) => matches!(
            tag,
            Tag::Emphasis | Tag::Strong | Tag::Strikethrough | Tag::Link { .. } | Tag::Image { .. }
        ),
        Event::End(_) | Event::Rule => false,
        _ => true,
    }
}

impl<'c> Document<'_, 'c> {
    pub fn at_inline(&mut self) -> bool {
        self.events
            .peek()
            .is_some_and(|(event, _)| is_inline(event))
    }

    /// The inlines up to the end of the current element, which is consumed.
    pub fn whole_run(&mut self) -> Run {
        let run = self.run();
        self.events.next();
        run
    }

    /// The inlines up to the next block.
    pub fn run(&mut self) -> Run {
        let start = self.events.peek().map_or(0, |(_, range)| range.start);
        let (mut content, end) = self.inlines();
        fence::reject_in_prose(self.source, start..end.max(start), self.context);
        trim(&mut content);
        // bookdown's `(\#label)` stands at the start of a caption.
        let closing = self
            .attributes
            .iter()
            .rposition(|(it, at)| *at >= end || it.span.text().starts_with('('));
        let closing = closing.map(|at| self.attributes.remove(at));
        for (attributes, _) in std::mem::take(&mut self.attributes) {
            attributes.ignore_rest(&[], self.context);
        }
        Run {
            content,
            attributes: closing.map(|(attributes, _)| attributes),
            start,
        }
    }

    /// Some inlines, and where they end.
    fn inlines(&mut self) -> (Vec<Inline>, usize) {
        let (mut content, mut end) = (Vec::new(), 0);
        while let Some((event, range)) = self.events.next_if(|(event, _)| is_inline(event)) {
            end = range.end;
            let written = &self.source.text()[range.clone()];
            let inline = match event {
                Event::Text(text) if matches!(&self.masked[range.clone()], "\"" | "'") => {
                    push_text(&mut content, self.quote(&text, range));
                    continue;
                }
                Event::Text(text) => {
                    self.text(&text, range, &mut content);
                    continue;
                }
                Event::Start(tag) => self.element(tag, range),
                Event::Code(code) if code.contains(FILLER) => {
                    Inline::Code(written.trim_matches('`').into())
                }
                Event::Code(code) => Inline::Code(code.into_string()),
                Event::InlineHtml(html) if html.contains(FILLER) || *html == self.masked[range] => {
                    Inline::Html(written.into())
                }
                Event::InlineHtml(html) => Inline::Html(html.into_string()),
                Event::FootnoteReference(name) => Inline::Footnote(self.footnote_index(&name)),
                Event::TaskListMarker(is_done) => {
                    let mark = if is_done { '☑' } else { '☐' };
                    Inline::Html(format!("<span class=\"task\">{mark}</span> "))
                }
                Event::HardBreak => Inline::HardBreak,
                _ => Inline::SoftBreak,
            };
            content.push(inline);
        }
        (content, end)
    }

    fn element(&mut self, tag: Tag, range: Range<usize>) -> Inline {
        let outer = self.in_link;
        self.in_link |= matches!(tag, Tag::Link { .. });
        let content = self.nested(&range, |document| {
            let (content, _) = document.inlines();
            document.events.next();
            content
        });
        self.in_link = outer;
        let Some(content) = content else {
            return Inline::Text(self.source.text()[range].into());
        };
        let link = |target: &str, title: &str, content| Link {
            target: target.into(),
            title: title.into(),
            content,
            span: self.source.span(range),
            width: None,
            alt: None,
        };
        match tag {
            Tag::Link {
                link_type,
                dest_url,
                title,
                ..
            } => {
                let is_email = link_type == LinkType::Email;
                let scheme = if is_email { "mailto:" } else { "" };
                Inline::Link(link(&format!("{scheme}{dest_url}"), &title, content))
            }
            Tag::Image {
                dest_url, title, ..
            } => Inline::Image(link(&dest_url, &title, content)),
            Tag::Strong => Inline::Strong(content),
            Tag::Strikethrough => Inline::Strikethrough(content),
            _ => Inline::Emphasis(content),
        }
    }

    /// The book's own mark for a straight quote, which pulldown-cmark has curled as in English.
    fn quote<'t>(&mut self, curled: &'t str, range: Range<usize>) -> &'t str
    where
        'c: 't,
    {
        let [outer, inner] = self.context.locale.quotes();
        let ends_word = |c: char| c.is_alphanumeric() || ".,!?".contains(c);
        match curled {
            // What opened it may have been typed as a curly quote.
            "“" if self.masked[..range.start].ends_with(ends_word) => outer[1],
            "“" => outer[0],
            "”" => outer[1],
            "‘" => {
                self.in_single_quotes = true;
                inner[0]
            }
            "’" if self.in_single_quotes
                && !self.masked[range.end..].starts_with(char::is_alphanumeric) =>
            {
                self.in_single_quotes = false;
                inner[1]
            }
            _ => curled,
        }
    }

    /// Text, with the lifted items put back in place of their masks.
    fn text(&mut self, text: &str, range: Range<usize>, content: &mut Vec<Inline>) {
        let mut at = range.start;
        while let Some(item) = self.item_in(&range) {
            push_text(content, &self.source.text()[at..item.range.start]);
            at = item.range.end.min(range.end);
            self.lifted(item, content);
        }
        let rest = &self.source.text()[at..range.end];
        // An entity or a curled quote differs from what was read. A respelt mark does not.
        let is_decoded = at == range.start && text != &self.masked[range];
        push_text(content, if is_decoded { text } else { rest });
    }

    pub fn lifted(&mut self, item: Item, content: &mut Vec<Inline>) {
        let written = &self.source.text()[item.range.clone()];
        match item.kind {
            // `[@name](address)` is a link, and a link cannot hold another.
            Kind::Key(..) | Kind::Citation(_) if self.in_link => push_text(content, written),
            Kind::Key(key, locator) => {
                let citation = citation::in_text(key, locator, self.context);
                content.push(Inline::Citation(citation));
            }
            Kind::Citation(mentions) => {
                content.push(Inline::Citation(citation::in_brackets(
                    mentions,
                    self.context,
                )));
            }
            Kind::Note(text) => content.push(self.inline_note(&text)),
            Kind::Formula(formula, attributes) => {
                let math = tex::math(formula, attributes, self.context);
                content.extend(math.map(|math| Inline::Math(Box::new(math))));
            }
            Kind::Value(code) => {
                content.push(Inline::Value(
                    self.context.compute(ComputationKind::Inline, code),
                ));
            }
            Kind::Definition(definition) => self.context.macros.push(definition),
            Kind::References(labels) => {
                for (index, label) in labels.into_iter().enumerate() {
                    push_text(content, if index > 0 { ", " } else { "" });
                    content.push(Inline::Reference(label));
                }
            }
            Kind::Attributes(mut attributes) => {
                if let Some(Inline::Image(image)) = content.last_mut() {
                    let mut widths = attributes.pairs.extract_if(.., |(key, value)| {
                        key == "width" && length(value.text()).is_some()
                    });
                    image.width = widths.next().and_then(|(_, value)| length(value.text()));
                    drop(widths);
                    if let Some(alt) = attributes.take_value("fig-alt") {
                        image.alt = Some(alt.text().into());
                    }
                }
                self.attributes.push((attributes, item.range.end));
            }
            Kind::Inline(inline) => content.push(inline),
            Kind::Html(html) => content.push(Inline::Html(html)),
            Kind::Literal(text) => push_text(content, &text),
            Kind::Marker(_) => {
                let message = "this line is indented too far, and so continues the paragraph";
                let hint = "line it up with the text above it";
                self.context
                    .error(self.source.span(item.range), message, hint);
                push_text(content, written);
            }
        }
    }
}

/// `50%`, `3cm` or `200`, as a length in CSS.
pub fn length(written: &str) -> Option<String> {
    let (number, unit) = written.split_at(
        written
            .find(|c: char| !c.is_ascii_digit() && c != '.')
            .unwrap_or(written.len()),
    );
    let unit = if unit.is_empty() { "px" } else { unit };
    let is_length = number.parse::<f64>().is_ok()
        && ["%", "px", "em", "rem", "cm", "mm", "in", "pt"].contains(&unit);
    is_length.then(|| format!("{number}{unit}"))
}

pub fn push_text(content: &mut Vec<Inline>, text: &str) {
    match content.last_mut() {
        Some(Inline::Text(last)) => last.push_str(text),
        _ if text.is_empty() => {}
        _ => content.push(Inline::Text(text.into())),
    }
}

/// Removes the space that attributes and definitions leave at either end.
fn trim(content: &mut Vec<Inline>) {
    let is_space = |inline: &Inline| match inline {
        Inline::Text(text) => text.trim_ascii().is_empty(),
        other => matches!(other, Inline::SoftBreak),
    };
    while content.pop_if(|last| is_space(last)).is_some() {}
    content.drain(..content.iter().take_while(|inline| is_space(inline)).count());
    if let Some(Inline::Text(last)) = content.last_mut() {
        last.truncate(last.trim_ascii_end().len());
    }
    if let Some(Inline::Text(first)) = content.first_mut() {
        first.drain(..first.len() - first.trim_ascii_start().len());
    }
}
