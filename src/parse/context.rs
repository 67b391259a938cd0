//! What a chapter gathers from all of its parts, and the limits on those parts.

use super::foreign::ForeignSpans;
use super::tree::{Block, Computation, ComputationId, ComputationKind, Display, Math, Says};
use super::{document, front_matter};
use crate::diagnostic::Diagnostic;
use crate::locale::Locale;
use crate::read::{Dialect, Files};
use crate::source::{Snippet, SourceFile, Span};
use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

/// Quotes, lists, divs, emphasis and links, one inside another, counted through includes.
pub const MAX_NESTING: usize = 64;
pub const MAX_INCLUDE_DEPTH: usize = 16;
pub const MAX_INCLUDES: usize = 1000;
/// A chapter and its includes together.
pub const MAX_MEBIBYTES: usize = 8;
pub const MAX_LINES: usize = 500_000;
/// Formulas, values, references, citations, attributes and the like, and the faults among them.
pub const MAX_MARKS: usize = 500_000;

pub struct Context<'a> {
    pub faults: &'a mut Vec<Diagnostic>,
    pub footnotes: Vec<Vec<Block>>,
    pub computations: Vec<Computation>,
    pub macros: Vec<Snippet>,
    pub displays: Vec<Display>,
    pub statements: BTreeMap<ComputationId, Says>,
    /// Present while the `says` of a claim is read.
    pub stated_formulas: Option<Vec<Math>>,
    pub dialect: Dialect,
    pub locale: &'a Locale,
    pub foreign: ForeignSpans,
    pub depth: usize,
    pub in_footnote: bool,
    pub marks_left: usize,
    pub files: &'a dyn Files,
    /// The chapter, then each included file that is being read.
    open_files: Vec<Arc<SourceFile>>,
    includes: usize,
    bytes: usize,
    lines: usize,
    reported: HashSet<String>,
}

impl<'a> Context<'a> {
    pub fn new(
        dialect: Dialect,
        locale: &'a Locale,
        file: &Arc<SourceFile>,
        files: &'a dyn Files,
        faults: &'a mut Vec<Diagnostic>,
    ) -> Self {
        Self {
            faults,
            footnotes: Vec::new(),
            computations: Vec::new(),
            macros: Vec::new(),
            displays: Vec::new(),
            statements: BTreeMap::new(),
            stated_formulas: None,
            dialect,
            locale,
            foreign: ForeignSpans::default(),
            depth: 0,
            in_footnote: false,
            marks_left: MAX_MARKS,
            files,
            open_files: vec![file.clone()],
            includes: 0,
            bytes: 0,
            lines: 0,
            reported: HashSet::new(),
        }
    }

    pub fn error(&mut self, span: Span, message: impl Into<String>, hint: impl Into<String>) {
        self.faults
            .push(Diagnostic::error(span, message).with_hint(hint));
    }

    pub fn warn(&mut self, span: Span, message: impl Into<String>, hint: impl Into<String>) {
        self.faults
            .push(Diagnostic::warning(span, message).with_hint(hint));
    }

    /// Reports a fault that the book needs to hear of once. Warnings are counted.
    pub fn report_once(&mut self, fault: Diagnostic) {
        if !fault.is_error() {
            self.faults.push(fault.once());
        } else if self.reported.insert(fault.message.clone()) {
            self.faults.push(fault);
        }
    }

    pub fn compute(&mut self, kind: ComputationKind, code: Snippet) -> ComputationId {
        self.computations.push(Computation {
            kind,
            code,
            slider: None,
        });
        self.computations.len() - 1
    }

    /// Goes one level down, unless that would pass the limit.
    pub fn descend(&mut self, place: impl FnOnce() -> Span) -> bool {
        if self.depth < MAX_NESTING {
            self.depth += 1;
            return true;
        }
        let message = format!("this is nested deeper than the limit of {MAX_NESTING} levels");
        let hint = "quotes, lists, `:::` blocks, emphasis and links all count; is one left open?";
        self.report_once(Diagnostic::error(place(), message).with_hint(hint));
        false
    }

    /// The blocks of an included file. Its front matter is left out.
    pub fn include(&mut self, path: &str, span: Span) -> Vec<Block> {
        let Some(file) = self.open(path, span) else {
            return Vec::new();
        };
        let (front, text) = front_matter::split(&file, self.files, self.faults);
        self.macros.extend(front.macros);
        self.open_files.push(file);
        let blocks = document::parse(&text, self);
        self.open_files.pop();
        blocks
    }

    fn open(&mut self, path: &str, span: Span) -> Option<Arc<SourceFile>> {
        self.includes += 1;
        self.check_include_limits(&span)?;
        // Quarto reads every path from the chapter's folder, and one that starts with `/` from the book's.
        let found = self.files.text(&span.file, path).or_else(|error| {
            let up = "../".repeat(self.open_files[0].path.matches('/').count());
            let path = path.strip_prefix('/').map_or(path.into(), |path| up + path);
            let found = (self.dialect == Dialect::Quarto)
                .then(|| self.files.text(&self.open_files[0], &path));
            found.and_then(Result::ok).ok_or(error)
        });
        let file = match found {
            Ok(file) => file,
            Err(fault) => {
                self.error(span, fault.message, fault.hint);
                return None;
            }
        };
        if let Some(at) = self.open_files.iter().position(|f| f.path == file.path) {
            let circle = self.open_files[at..].iter().chain([&file]);
            let circle: Vec<_> = circle.map(|file| file.path.as_str()).collect();
            let hint = format!("break the circle: {}", circle.join(" → "));
            self.error(span, format!("`{}` includes itself", file.path), hint);
            return None;
        }
        self.admit(&file).then_some(file)
    }

    /// Whether the chapter has room for this file too.
    pub fn admit(&mut self, file: &Arc<SourceFile>) -> bool {
        if let Some((at, limit)) = self.count_size(&file.text) {
            let message =
                format!("here the chapter, with its includes, passes the limit of {limit}");
            let fault = Diagnostic::error(Span::new(file, at..at), message);
            self.report_once(fault.with_hint("split it into several chapters"));
            return false;
        }
        let is_control = |byte: u8| byte.is_ascii_control() && !byte.is_ascii_whitespace();
        if let Some(at) = file.text.bytes().position(is_control) {
            let code = file.text.as_bytes()[at];
            let message = format!("this is the invisible control character U+{code:04X}");
            self.warn(
                Span::new(file, at..at + 1),
                message,
                "delete it, and any others",
            );
        }
        true
    }

    /// Where the text passes a limit, if it does, and that limit.
    fn count_size(&mut self, text: &str) -> Option<(usize, String)> {
        let bytes_left = (MAX_MEBIBYTES << 20).saturating_sub(self.bytes);
        let lines_left = MAX_LINES.saturating_sub(self.lines);
        self.bytes += text.len();
        if text.len() > bytes_left {
            return Some((bytes_left, format!("{MAX_MEBIBYTES} MiB")));
        }
        self.lines += text.lines().count();
        let (at, _) = text.match_indices('\n').nth(lines_left)?;
        Some((at, format!("{MAX_LINES} lines")))
    }

    fn check_include_limits(&mut self, span: &Span) -> Option<()> {
        let limit = if self.open_files.len() > MAX_INCLUDE_DEPTH {
            format!("{MAX_INCLUDE_DEPTH} levels")
        } else if self.includes > MAX_INCLUDES {
            format!("{MAX_INCLUDES} files")
        } else {
            return Some(());
        };
        let message = format!("this chapter's includes pass the limit of {limit}");
        let hint = "include less, or split the chapter";
        self.report_once(Diagnostic::error(span.clone(), message).with_hint(hint));
        None
    }
}
