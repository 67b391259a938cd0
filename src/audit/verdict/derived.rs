//! Weighs the fact that one edit makes a link follow from earlier equations.
//!
//! Authors give a name a new meaning, or treat a second case, far more often than they slip. So the
//! text must draw the link from those equations, and the edit must be unlikely to work by chance.

use super::Link;
use super::coincidence::redundant_nodes;
use super::derivation::{Derivation, Step, is_beside};
use super::evidence::Weight;
use super::form::{differ_in_a_range, function_values, has_sum, size};
use super::repair::Mended;
use crate::audit::model::Fact;
use crate::audit::model::atoms::{Atoms, name_of};
use crate::audit::text::{cues, prose};
use crate::expression::{Expr, Kind, canonical};
use crate::tex::edits::Slip;
use crate::tex::read::lenient::is_opaque;
use std::collections::BTreeSet;

/// How far from a link an equation may stand that it is drawn from without a citation, in chains and
/// in sentences; and a definition, in chains.
const EQUATIONS: usize = 4;
const SENTENCES: usize = 2;
const DEFINITIONS: usize = 16;
/// In nodes: the shortest link in which an edit is evidence, if it is drawn from the equation just
/// before it and if not.
const SHORTEST: usize = 7;
const SHORTEST_IF_INDIRECT: usize = 12;

/// Whether the author may have meant the link to follow from these facts.
pub fn is_drawn_from(link: &Link, sides: &[Expr; 2], miss: &Derivation, is_step: bool) -> bool {
    let (chain, paper) = (link.chain(), link.paper);
    let is_cited = miss.facts().any(|fact| paper.cites(link.at, fact.chain));
    let is_next_row = miss.facts().any(|fact| {
        fact.chain + 1 == link.at
            && paper.chains[fact.chain].last_formula == chain.formula
            && !chain.in_system
            && (!prose::has_words(&chain.lead) || chain.is_implied)
    });
    // The value of a function at a point, or its derivative, is no new definition.
    let is_instance = |head: &Expr| !sides.contains(head) && !head.parts.is_empty();
    let is_applied = miss.steps.iter().any(|step| {
        step.rule.density().is_some()
            || step.rule.is_stated
                && step.rule.is_general()
                && !step.rule.is_recursive()
                && is_instance(&step.rule.head)
    });
    let is_solution = miss.solved.is_some() && cues::names_a_solution(&chain.lead);
    let is_last = miss.facts().all(|fact| fact.chain.abs_diff(link.at) <= 3);
    let is_direct = is_last
        && miss.facts().count() == 1
        && (is_solution || is_applied || cues::concludes(&chain.lead));
    let is_drawn = is_solution
        || is_step
        || !link.is_first()
        || is_cited
        || is_next_row
        || is_applied
        || cues::concludes(&chain.lead);
    // In `u^2_t = …`, the 2 may number a player.
    let may_be_numbered =
        link.is_first() && sides[0].kind == Kind::Pow && sides[0].parts[0].is_unknown();
    // It stands for a value that may come from anywhere.
    let has_zero_term = sides[1].kind == Kind::Add
        && (sides[1].parts.iter())
            .filter(|term| term.unsigned().as_integer() == Some(0))
            .count()
            > 1;
    is_drawn
        && size(sides)
            >= if is_direct {
                SHORTEST
            } else {
                SHORTEST_IF_INDIRECT
            }
        && (is_direct || !may_be_numbered)
        && miss.facts().count() <= 3
        && are_in_force(link, sides, miss)
        && (!link.is_first() || !chain.is_supposed || is_solution)
        && (is_solution || !sides.iter().any(Expr::is_constant) && !has_zero_term)
        && !miss.sides.iter().flat_map(Expr::nodes).any(is_opaque)
}

fn is_at_hand(link: &Link, fact: &Fact) -> bool {
    let paper = link.paper;
    let sentences = paper.sentence(fact.chain).abs_diff(paper.sentence(link.at));
    fact.chain.abs_diff(link.at) <= EQUATIONS && sentences <= SENTENCES
        || paper.cites(link.at, fact.chain)
}

/// It is sure only if the equations are at hand, and the edit changes what is there.
pub fn weight(link: &Link, miss: &Derivation, mended: &Mended) -> Weight {
    match mended.slip <= Slip::Exponent && miss.facts().all(|fact| is_at_hand(link, fact)) {
        true => Weight::Sure,
        false => Weight::Probable,
    }
}

/// Whether the facts can hardly be those of another case, or of another use of their letters.
fn are_in_force<'a>(link: &Link, sides: &[Expr; 2], miss: &Derivation<'a>) -> bool {
    let chain = link.chain();
    let is_at_hand = |fact| is_at_hand(link, fact);
    let is_current = |&Step { fact, rule, .. }: &Step<'a>| match rule.is_stated {
        _ if rule.is_value => is_beside(link, fact),
        // A second value for a name is mostly a second case.
        _ if link.is_first() && sides[0] == fact.sides[0] => {
            is_at_hand(fact) && (cues::concludes(&chain.lead) || chain.is_implied)
        }
        true => is_at_hand(fact) || fact.chain.abs_diff(link.at) <= DEFINITIONS,
        false => is_at_hand(fact),
    };
    miss.steps.iter().all(is_current)
        && (miss.solved.is_none() || cues::names_a_solution(&chain.lead))
}

/// Whether an edit leaves alone what a link is about: a side that is one name, and marks on names.
pub fn keeps_names(written: &[Expr; 2], edited: &[Expr; 2]) -> bool {
    let names = |sides: &'_ [Expr; 2]| -> BTreeSet<String> {
        sides
            .iter()
            .flat_map(Expr::nodes)
            .filter_map(name_of)
            .map(String::from)
            .collect()
    };
    (0..2).all(|at| {
        written[at] == edited[at] || !written[at].is_atom() && !written[at].parts.is_empty()
    }) && names(edited).is_subset(&names(written))
        && function_values(edited).is_subset(&function_values(written))
}

/// The edits that bring in no letter. One that does can mend too many formulas.
pub fn is_tight(slip: Slip) -> bool {
    slip <= Slip::Exponent || slip == Slip::Coefficient
}

/// Whether it shows a slip that an edit makes the link follow.
pub fn is_convincing(sides: &[Expr; 2], miss: &Derivation, mended: &Mended) -> bool {
    // A variant of an earlier formula is mostly meant.
    let is_copy = |replayed: [Expr; 2]| {
        miss.is_copy(&mended.sides) || canonical(&replayed[0]) == canonical(&replayed[1])
    };
    // Without its power, a factor leaves the sum, and probabilities add up to 1.
    let loses_a_power =
        has_sum(sides) && mended.slip == Slip::Exponent && size(&mended.sides) < size(sides);
    redundant_nodes(&mended.sides) <= redundant_nodes(sides)
        && !loses_a_power
        && Atoms::of(&mended.sides).len() >= Atoms::of(sides).len()
        // A term at the end of a series may be 0.
        && !differ_in_a_range(sides, &mended.sides)
        && !miss.replay(&mended.sides).is_none_or(is_copy)
}
