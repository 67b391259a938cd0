//! What in a link's words or place rules out calling it a slip, before any repair is looked for.

use super::Link;
use crate::audit::algebra::arrays::is_identity;
use crate::audit::algebra::is_moment;
use crate::audit::model::atoms::name_of;
use crate::audit::text::{CUT, Chain, cues, prose};
use crate::expression::Expr;

pub const DEFINITION: &str = "it is a definition, or gives a value";
pub const CONTEXTUAL: &str = "it is not an identity: it may be an equation, or true in its context";

pub const POSED: &str = "the text poses it as an equation or a hypothesis";

/// Why the words around a link rule out calling it a slip, if they do.
pub fn objection(link: &Link, is_numerical: bool, is_step: bool) -> Option<&'static str> {
    let chain = link.chain();
    let formula = &link.paper.formulas[chain.last_formula];
    let is_posed = if is_numerical {
        let is_qualified =
            chain.is_implied || cues::conjectures(&chain.lead) || cues::operates(&chain.lead);
        link.index == 0 && is_qualified
            || cues::solves(&chain.trail) && !chain.trail.contains("exact")
    } else {
        let is_supposed =
            link.index == 0 && (chain.is_implied || chain.in_system || chain.is_supposed);
        let is_asked = cues::asks(&chain.preamble) && !link.is_worked_out()
            || cues::solves(&chain.trail)
            || cues::goes_on_to_solve(&formula.after);
        !is_step && !cues::gives_a_reason(&chain.lead) && (is_supposed || is_asked)
    };
    if chain.may_be_mispaired {
        Some(CUT)
    } else if link.relation().among("?= \\equiv") && link.modulus().is_none() {
        Some("its sign is not a plain `=`")
    } else if cues::denies(&chain.preamble)
        || cues::denies(&chain.trail)
        || cues::retracts(&formula.after)
        || chain.trail.ends_with('?')
    {
        Some("the text may be denying or questioning it")
    } else if !is_numerical && has_unread_condition(link) {
        Some("it has a condition that is not understood")
    } else if is_posed {
        Some(POSED)
    } else {
        None
    }
}

/// As in "… if m ≠ n" and "… when the vectors are orthogonal".
fn has_unread_condition(link: &Link) -> bool {
    let (paper, chain) = (link.paper, link.chain());
    let is_read = |next: &Chain| {
        paper.sentence(link.at + 1) <= paper.last_sentence(link.at)
            && (next.relations.iter()).all(|sign| sign.is_order() || sign.is("\\in"))
            && prose::words(&chain.trail).count() <= 2
    };
    link.index + 1 == chain.relations.len()
        && cues::restricts(&chain.trail)
        && !paper.chains.get(link.at + 1).is_some_and(is_read)
}

/// A side that only names a thing which the other side does not hold.
pub fn is_definition(sides: &[Expr; 2]) -> bool {
    let is_named = |at: usize| {
        let (name, other) = (sides[at].unsigned(), &sides[1 - at]);
        let is_used = match name.as_symbol() {
            Some(symbol) => other.mentions(symbol),
            None => other
                .nodes()
                .any(|node| name_of(node) == name_of(name) || is_moment(node) && is_moment(name)),
        };
        name.is_atom()
            && !name_of(name).is_some_and(|own| is_identity(own, sides))
            && !is_used
            && !(is_moment(name) && !name.parts.iter().all(Expr::is_atom))
    };
    is_named(0) || is_named(1)
}
