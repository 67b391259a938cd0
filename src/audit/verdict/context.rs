//! What stands around a link that may make it true, or make an equation of it.

use super::Link;
use super::comparison::{Comparer, Comparison};
use crate::audit::model::atoms::Atoms;
use crate::audit::model::{Fact, Facts};
use crate::audit::text::cues;
use crate::expression::{Expr, Kind};

/// In chains: how far back an equation may tie a step's symbols, and how far on.
const BEFORE: usize = 40;
const AFTER: usize = 6;

/// Whether an equation of another chain holds among these atoms alone, or gives one of them a value.
pub fn is_tied(comparer: &Comparer, facts: &Facts, sides: &[Expr; 2], atoms: &Atoms) -> bool {
    let ties = |fact: &Fact| {
        // A value that does not make the link true is beside the point.
        if let Some(rule) = fact
            .rules
            .iter()
            .find(|rule| rule.is_stated && rule.is_value)
        {
            let applied = rule.apply(sides, None);
            return applied
                .is_some_and(|sides| !matches!(comparer.compare(&sides), Comparison::Differs));
        }
        let own = Atoms::of(&fact.sides);
        let gives_a_value = fact
            .sides
            .iter()
            .any(|side| side.is_atom() && atoms.contains(side));
        fact.chain != comparer.link.at
            && own.len() > 0
            && (gives_a_value || own.iter().all(|atom| atoms.contains(atom.node)))
    };
    facts.near(comparer.link.at, BEFORE, 4).iter().any(ties)
}

/// "Since `a^2 = a`, …"
pub fn rests_on_a_hypothesis(link: &Link, facts: &Facts, atoms: &Atoms) -> bool {
    let paper = link.paper;
    let is_hypothesis = |fact: &&Fact| {
        let (chain, own) = (&paper.chains[fact.chain], paper.sentence(link.at));
        let is_near =
            paper.sentence(fact.chain) == own || paper.is_supposed_before(fact.chain, link.at);
        let is_cited = paper.cites(link.at, fact.chain);
        fact.chain != link.at
            && !fact
                .rules
                .iter()
                .any(|rule| rule.is_stated && rule.head.is_atom())
            && (is_cited || is_near && (chain.is_supposed || cues::gives_a_reason(&chain.lead)))
    };
    let mut hypotheses = facts
        .near(link.at, BEFORE, AFTER)
        .iter()
        .filter(is_hypothesis);
    hypotheses.any(|fact| {
        Atoms::of(&fact.sides)
            .iter()
            .any(|atom| atoms.contains(atom.node))
    })
}

/// Whether its sentence goes on to set an expression in the link's symbols equal to a number.
pub fn leads_to_an_equation(link: &Link, facts: &Facts, sides: &[Expr; 2]) -> bool {
    let paper = link.paper;
    let mut later = facts
        .near(link.at, 0, AFTER)
        .iter()
        .filter(|fact| fact.chain > link.at);
    later.any(|fact| {
        paper.sentence(fact.chain) == paper.sentence(link.at)
            && fact.sides[1].is_constant()
            && fact.sides[0]
                .symbols()
                .iter()
                .any(|symbol| sides[0].mentions(symbol))
    })
}

/// Whether one of its functions may be even, odd or periodic, or a matrix skew.
pub fn may_be_symmetric(link: &Link, sides: &[Expr; 2]) -> bool {
    let is_transposed = |side: &Expr| side.has(|kind| *kind == Kind::Call("transpose"));
    sides.iter().any(is_transposed) && cues::denies_symmetry(&link.formula().surroundings)
        || sides.iter().any(Expr::has_unknown)
            && cues::speaks_of_symmetry(&link.formula().surroundings)
}
