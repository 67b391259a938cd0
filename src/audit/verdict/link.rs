//! One link of a chain, and what may be decided of it.

use super::evaluation::Point;
use crate::audit::model::ParsedChain;
use crate::audit::report::{Check, Finding, LinkVerdict, Repair, counterexample};
use crate::audit::text::{Chain, Formula, Paper, cues};
use crate::expression::{Expr, Reason};
use crate::number::Complex;
use crate::report::Counterexample;
use crate::source::Span;
use crate::tex::token::{Token, extent, spell};

/// One `A = B`, with all that lies around it.
pub struct Link<'a> {
    pub paper: &'a Paper,
    pub trees: &'a [ParsedChain],
    /// The index of its chain, and of its relation in that chain.
    pub at: usize,
    pub index: usize,
}

#[derive(Clone)]
pub struct Decision {
    pub verdict: LinkVerdict,
    pub reason: String,
    pub is_suspect: bool,
    /// The chain and the line of each other equation that a failure rests on.
    pub premises: Vec<(usize, usize)>,
    counterexample: Option<Counterexample>,
    check: Option<Check>,
    repair: Option<Repair>,
}

impl Decision {
    pub fn skipped(reason: Reason) -> Self {
        Self {
            verdict: LinkVerdict::Skipped,
            reason: reason.into(),
            is_suspect: false,
            premises: Vec::new(),
            counterexample: None,
            check: None,
            repair: None,
        }
    }

    pub fn holds(reason: String, check: Check) -> Self {
        Self {
            verdict: LinkVerdict::Holds,
            check: Some(check),
            ..Self::skipped(reason.into())
        }
    }

    pub fn fails(
        reason: String,
        point: &Point,
        values: &[Complex; 2],
        check: Check,
        repair: Option<Repair>,
    ) -> Self {
        Self {
            verdict: LinkVerdict::Fails,
            counterexample: Some(counterexample(point, values)),
            check: Some(check),
            repair,
            ..Self::skipped(reason.into())
        }
    }

    /// For a statement about a limit, which no one point refutes.
    pub fn fails_with_no_point(reason: String, repair: Repair) -> Self {
        Self {
            verdict: LinkVerdict::Fails,
            repair: Some(repair),
            ..Self::skipped(reason.into())
        }
    }

    /// The same finding, where the evidence is not enough for a verdict.
    pub fn suspected(self) -> Self {
        Self {
            verdict: LinkVerdict::Skipped,
            is_suspect: true,
            ..self
        }
    }
}

impl<'a> Link<'a> {
    pub fn chain(&self) -> &'a Chain {
        &self.paper.chains[self.at]
    }

    pub fn tree(&self) -> &'a ParsedChain {
        &self.trees[self.at]
    }

    pub fn formula(&self) -> &'a Formula {
        &self.paper.formulas[self.chain().formula]
    }

    pub fn relation(&self) -> &'a Token {
        &self.chain().relations[self.index]
    }

    pub fn tokens(&self) -> [&'a [Token]; 2] {
        [0, 1].map(|side| self.chain().sides[self.index + side].as_slice())
    }

    /// In their plainest reading.
    pub fn sides(&self) -> Option<[Expr; 2]> {
        let [left, right] = [0, 1].map(|side| self.tree().sides[self.index + side].clone().ok());
        Some([left?, right?])
    }

    pub fn modulus(&self) -> Option<&'a Expr> {
        self.tree().modulus.as_ref()?.as_ref().ok()
    }

    /// Whether the text says that it holds for all values, or that it rewrites an expression.
    pub fn is_announced(&self) -> bool {
        let chain = self.chain();
        chain.is_universal || cues::announces(&chain.preamble) || cues::announces(&chain.trail)
    }

    /// Whether no link comes just before it in its chain, as an arrow or nothing does.
    pub fn is_first(&self) -> bool {
        let before = self.chain().relations[..self.index].last();
        before.is_none_or(|sign| !sign.is_link() && !sign.is_order())
    }

    /// Whether it goes on with a chain that starts by naming what it works out, as in `x = A = B`.
    pub fn is_worked_out(&self) -> bool {
        let sides = &self.tree().sides;
        !self.is_first()
            && sides[0].as_ref().is_ok_and(Expr::is_atom)
            && sides[self.index + 1]
                .as_ref()
                .is_ok_and(|side| !side.is_constant())
    }

    pub fn finding(&self, decision: Decision) -> Finding {
        let ([left, right], relation) = (self.tokens(), self.relation());
        let place = extent(&[left, std::slice::from_ref(relation), right].concat());
        let sign = spell(std::slice::from_ref(relation));
        let repair = decision.repair.as_ref();
        Finding {
            file: self.paper.file.path.clone(),
            line: self.paper.line(relation),
            left: spell(left),
            right: spell(right),
            verdict: decision.verdict,
            reason: decision.reason,
            counterexample: decision.counterexample,
            repair: repair.map(|repair| repair.sides.join(&format!(" {sign} "))),
            suspect: decision.is_suspect,
            sign,
            span: Span::new(&self.paper.file, place.unwrap_or_default()),
            check: decision.check,
            repaired_check: decision.repair.and_then(|repair| repair.check),
        }
    }
}
