//! What the form of two sides says of their meaning: a calculation, or an equation.

use super::evidence::Support;
use crate::audit::algebra::is_moment;
use crate::audit::model::atoms::{Atom, Atoms, difference, fingerprint, name_of};
use crate::expression::{BigOperator, Expr, Kind, canonical};
use crate::tex::read::lenient::{bare_letter, is_opaque, is_weight, letter_of};
use crate::tex::token::among;
use std::collections::BTreeSet;

/// In nodes. A shorter step mostly uses a fact, and nothing else.
const SHORTEST_STEP: usize = 14;

/// In nodes.
pub fn size(sides: &[Expr; 2]) -> usize {
    sides[0].size() + sides[1].size()
}

/// Whether nothing in the link stands for more than it shows: each atom of the right side is on the
/// left too, and each may cancel.
pub fn is_closed(sides: &[Expr; 2], atoms: &Atoms) -> bool {
    // A symbol that gives way to an expression, in one place, may stand for it.
    let change = difference(sides);
    let is_replaced = |at: usize| {
        let (name, other) = (change[at].unsigned(), &change[1 - at]);
        name.is_atom() && !other.is_constant() && !other.nodes().any(|node| node == name)
    };
    // `\bar x` is tied to `x`, and a derivative that one side lacks has a value of its own.
    let letters = BTreeSet::from_iter(
        atoms
            .iter()
            .filter_map(|atom| name_of(atom.node))
            .map(letter_of),
    );
    let has_variants =
        BTreeSet::from_iter(letters.iter().map(|letter| bare_letter(letter))).len() < letters.len();
    let has_slope = |side: &Expr| {
        side.nodes()
            .any(|node| matches!(node.kind, Kind::Derivative(_)) && node.parts[0].is_atom())
    };
    let has_derivative =
        |side: &Expr| side.has(|kind| matches!(kind, Kind::Derivative(_) | Kind::Derived(..)));
    atoms.count(|atom| atom.counts[0] == 0 || atom.is_single()) == 0
        && !(0..2)
            .any(|at| is_replaced(at) || has_slope(&sides[at]) && !has_derivative(&sides[1 - at]))
        && !(has_variants && has_sum(sides))
}

/// Whether a link whose symbols are all accounted for is meant to hold for all their values.
pub fn is_a_calculation(
    sides: &[Expr; 2],
    atoms: &Atoms,
    support: Support,
    has_unknown: bool,
) -> bool {
    let is_operator = |kind: &Kind| {
        matches!(
            kind,
            Kind::Over(..) | Kind::Derivative(_) | Kind::Apply | Kind::Call("matrix")
        )
    };
    let size = size(sides);
    // One Greek letter is often a root or a constant, which obeys an equation of its own.
    let mut variables = atoms
        .iter()
        .filter_map(|atom| name_of(atom.node))
        .filter(|name| !among(name, "i j k m n"));
    let is_about_a_constant = !support.is_announced
        && (atoms.len() == 1 && size < 14
            || matches!((variables.next(), variables.next()), (Some(name), None) if !bare_letter(name).is_ascii()));
    let is_worked = sides.iter().all(|side| !is_short(side))
        && atoms.iter().all(Atom::is_shared)
        && !is_about_a_constant;
    let has_sums = sides[0].has(|kind| matches!(kind, Kind::Over(..)));
    if has_unknown && has_sums {
        return is_worked
            && (support.is_step
                || support.is_announced
                || needs_only_linearity(sides) && size >= 30);
    }
    let is_evaluated = !has_unknown
        && sides[0].has(is_operator)
        && !sides[1].has(is_operator)
        && sides[1].size() >= 5;
    atoms.len() == 0
        || is_evaluated && !is_short(&sides[1])
        || is_worked && (support.is_step && size >= SHORTEST_STEP || support.is_announced)
}

/// Whether a short link sets something that is not known equal to a number, or asks whether two bare
/// numbers are congruent.
pub fn is_a_condition(sides: &[Expr; 2], has_unknown: bool) -> bool {
    let has_other_letter = |node: &Expr| {
        matches!(node.kind, Kind::Derivative(_)) && node.symbols().len() > 1
            || node.calls_builtin("limit") && !node.symbols().is_empty()
    };
    (has_unknown || sides.iter().flat_map(Expr::nodes).any(has_other_letter))
        && sides.iter().any(Expr::is_constant)
        && size(sides) < 30
        || sides.iter().all(|side| side.as_integer().is_some())
}

/// A function that only one side has may be defined in words, or by cases.
pub fn have_the_same_functions(sides: &[Expr; 2]) -> bool {
    let is_function = |node: &&Expr| {
        matches!(node.kind, Kind::Unknown(_, indexes) | Kind::Derived(_, indexes) if indexes < node.parts.len())
            && !is_moment(node)
            && !is_weight(node)
    };
    let [left, right] = sides
        .each_ref()
        .map(|side| BTreeSet::from_iter(side.nodes().filter(is_function).filter_map(name_of)));
    left == right
}

/// The fingerprints of the terms of unknown sequences, and of the values of unknown functions.
pub fn function_values(sides: &[Expr; 2]) -> BTreeSet<u64> {
    let nodes = sides.iter().flat_map(Expr::nodes);
    let values = nodes.filter(|node| node.is_unknown() && !is_moment(node));
    values.map(|value| fingerprint(&canonical(value))).collect()
}

/// Whether an edit changes only the ends of a sum or an integral of unknowns.
pub fn differ_in_a_range(written: &[Expr; 2], edited: &[Expr; 2]) -> bool {
    (0..2).any(|at| {
        let [old, new] = difference(&[written[at].clone(), edited[at].clone()]);
        old != new
            && matches!(old.kind, Kind::Over(..))
            && old.parts.last() == new.parts.last()
            && old.has_unknown()
    })
}

pub fn has_integral(sides: &[Expr; 2]) -> bool {
    let is_integral = |kind: &Kind| {
        matches!(
            kind,
            Kind::Over(BigOperator::Integral, _) | Kind::Antiderivative(_)
        )
    };
    sides.iter().any(|side| side.has(is_integral))
}

pub fn has_sum(sides: &[Expr; 2]) -> bool {
    sides
        .iter()
        .any(|side| side.has(|kind| matches!(kind, Kind::Over(..))))
}

/// Whether each term is a sum or an integral of plain values, so that no total and no change of
/// variable can play a part.
pub fn needs_only_linearity(sides: &[Expr; 2]) -> bool {
    let terms = || {
        sides.iter().flat_map(|side| {
            if side.kind == Kind::Add {
                &side.parts[..]
            } else {
                std::slice::from_ref(side)
            }
        })
    };
    let count = |term: &Expr| {
        term.nodes()
            .filter(|node| matches!(node.kind, Kind::Over(..)))
            .count()
    };
    let is_plain =
        |node: &Expr| !node.is_unknown() || node.parts.iter().all(|part| part.parts.is_empty());
    terms().all(|term| count(term) == 1 && term.nodes().all(is_plain) && term.has_unknown())
}

pub fn is_short(side: &Expr) -> bool {
    side.is_constant() || side.unsigned().is_atom() && !is_moment(side)
}

/// Whether it has the value of a function that the words may give: `P(X = 3)` beside `P(X = k)`, or
/// `|f(x)|` where `f` takes few values.
pub fn has_special_value(sides: &[Expr; 2]) -> bool {
    let is_modulus = |node: &Expr| {
        node.kind == Kind::Call("abs")
            && node.parts[0].is_unknown()
            && node.parts[0].label().is_none()
    };
    let is_known = |node: &Expr| {
        matches!(node.kind, Kind::Unknown(_, 0))
            && node.parts.iter().any(Expr::is_constant)
            && !node.parts.iter().all(Expr::is_constant)
            && !is_opaque(node)
    };
    sides.iter().any(is_modulus) || sides.iter().flat_map(Expr::nodes).any(is_known)
}

/// Whether the sides are the same but for one small part, as when a known value is put in.
pub fn is_a_substitution(sides: &[Expr; 2]) -> bool {
    let change = difference(sides);
    2 * size(&change) < size(sides)
}
