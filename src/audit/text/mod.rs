//! From a file to chains of relations, with the prose around them.

mod chains;
mod congruences;
pub mod cues;
pub mod displays;
mod formulas;
mod labels;
pub mod latex;
pub mod markdown;
pub mod packages;
pub mod prose;
mod quantities;

pub use chains::{CUT, Chain};
pub use formulas::Formula;

use crate::source::{Snippet, SourceFile};
use crate::tex::token::Token;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

/// A file to audit, with the macros that its project gives it.
#[derive(Clone)]
pub struct Source {
    pub file: Arc<SourceFile>,
    pub is_latex: bool,
    /// The file's text, with spaces in the place of comments, code and front matter.
    pub text: String,
    /// All those of its document, in the order in which TeX meets them.
    pub definitions: Arc<Vec<Snippet>>,
    /// Offsets in the file, in order, each with the count of definitions that hold from there on.
    pub defined: Vec<(usize, usize)>,
}

impl Source {
    fn defined_before(&self, offset: usize) -> usize {
        let passed = &self.defined[..self.defined.partition_point(|&(at, _)| at <= offset)];
        passed.last().map_or(0, |&(_, count)| count)
    }
}

/// The formulas of a file, and the chains that they hold. Both are in the file's order.
pub struct Paper {
    pub file: Arc<SourceFile>,
    /// The file's text, with spaces in the place of what no reader sees, so that offsets hold.
    pub text: String,
    pub formulas: Vec<Formula>,
    pub chains: Vec<Chain>,
    pub topics: cues::Topics,
    /// Each formula with one that it cites.
    citations: BTreeSet<(usize, usize)>,
}

impl Paper {
    pub fn of(source: &Source) -> Self {
        let (formulas, text) = formulas::of(source);
        Self {
            file: source.file.clone(),
            chains: chains::of(&formulas),
            topics: cues::Topics::of(&text),
            citations: citations(&formulas, &text),
            formulas,
            text,
        }
    }

    /// The number of the sentence that a chain starts in.
    pub fn sentence(&self, chain: usize) -> usize {
        self.formulas[self.chains[chain].formula].sentence
    }

    /// And that which it ends in.
    pub fn last_sentence(&self, chain: usize) -> usize {
        self.formulas[self.chains[chain].last_formula].sentence
    }

    /// Whether `other` stands in a "Let…" just before the sentence of a chain.
    pub fn is_supposed_before(&self, other: usize, chain: usize) -> bool {
        self.sentence(other) + 1 == self.sentence(chain)
            && cues::introduces(&self.chains[other].preamble)
    }

    /// Whether a chain, or the words around it, name a label of another's formula.
    pub fn cites(&self, chain: usize, other: usize) -> bool {
        self.citations
            .contains(&(self.chains[chain].formula, self.chains[other].formula))
    }

    pub fn line(&self, token: &Token) -> usize {
        self.file.line_and_column(token.place.start).0
    }
}

fn citations(formulas: &[Formula], text: &str) -> BTreeSet<(usize, usize)> {
    let (mut labelled, mut found) = (BTreeMap::new(), BTreeSet::new());
    for (at, formula) in formulas.iter().enumerate() {
        let texts = [
            &formula.before,
            &text[formula.place.clone()],
            prose::ending(&formula.after),
        ];
        let pieces = texts
            .into_iter()
            .flat_map(|text| text.split(['{', '(', '@', '`']).skip(1));
        let names = pieces.filter_map(|piece| {
            piece
                .split(|c: char| !c.is_alphanumeric() && !"-_:.".contains(c))
                .next()
        });
        // A bare number is a tag only in the prose.
        let is_tag = |name: &&str| {
            !name.starts_with(|c: char| c.is_ascii_digit())
                || formula.before.contains(&format!("({name})"))
        };
        found.extend(
            names
                .filter(is_tag)
                .filter_map(|name| Some((at, *labelled.get(name.trim_end_matches(['.', ':']))?))),
        );
        labelled.extend(formula.labels.iter().map(|label| (label.as_str(), at)));
    }
    found
}
