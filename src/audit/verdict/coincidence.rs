//! Whether one edit turns a link into an identity by chance.
//!
//! It may if the link is short, if the edit only makes one side a copy of the other or makes terms
//! cancel, or if the link has the shape of a law, a recurrence or an exercise.

use super::evidence::Support;
use super::form::{function_values, has_sum, is_short, size};
use crate::audit::algebra::is_moment;
use crate::audit::algebra::lower::with_plain_symbols;
use crate::audit::model::atoms::{difference, name_of};
use crate::expression::{BigOperator, Expr, Kind, canonical, joined};
use crate::tex::edits::Slip;
use crate::tex::read::lenient::{bare_letter, is_weight};
use std::collections::BTreeSet;

/// Whether it shows a slip that this edit turns `written` into the identity `repaired`. `is_loose` says
/// that the sides may differ only for want of a condition, or of a property that the model lacks.
pub fn is_convincing(
    written: &[Expr; 2],
    repaired: &[Expr; 2],
    slip: Slip,
    support: Support,
    is_loose: bool,
) -> bool {
    let plain = |sides: &[Expr; 2]| with_plain_symbols(&Kind::Add.of(sides.clone()));
    let (before, after) = (plain(written), plain(repaired));
    let (before, after) = (names(&before), names(&after));
    let case = Case {
        written,
        repaired,
        slip,
        support,
        lost: before.difference(&after).next().copied(),
        names: after,
        size: size(written),
        evaluates: written.iter().any(evaluates),
    };
    // Nobody writes `f(3) - f(3)` on purpose in the course of a calculation.
    if support.is_in_a_chain
        && !is_loose
        && matches!(slip, Slip::Number | Slip::Symbol)
        && !case
            .has(|node| matches!(node.kind, Kind::Derivative(_)) || node.as_integer() == Some(0))
        && pointless_parts(repaired) < pointless_parts(written)
    {
        return true;
    }
    if is_loose
        && slip > Slip::Exponent
        && (slip != Slip::Coefficient && case.lost.is_some()
            || slip > Slip::Coefficient
            || slip == Slip::Symbol && !support.is_step && has_sum(written)
            || case.is_trivial()
            || case.has(|node| matches!(node.kind, Kind::Derivative(_))))
    {
        return false;
    }
    if case.is_trivial() {
        // A function may have the same value at two places.
        let is_one_value = difference(written)
            .iter()
            .all(|part| matches!(part.kind, Kind::Unknown(_, 0)));
        return support.is_step
            && !is_loose
            && !is_one_value
            && !case.has_short_side()
            && case.lost.is_none()
            && case.size >= 14
            && slip <= Slip::Exponent;
    }
    !case.may_use_a_meaning()
        && !case.may_add_other_things()
        && !case.may_give_a_value()
        && !case.may_be_an_exercise()
        && !case.may_be_a_recurrence()
        && case.is_long_enough()
}

/// The symbols of a side, and the names of its unknowns.
fn names(side: &Expr) -> BTreeSet<&str> {
    let unknowns = side
        .nodes()
        .filter(|node| node.is_unknown() && !is_moment(node) && !is_weight(node));
    unknowns.filter_map(name_of).chain(side.symbols()).collect()
}

struct Case<'a> {
    written: &'a [Expr; 2],
    repaired: &'a [Expr; 2],
    slip: Slip,
    support: Support,
    /// The symbols and unknowns of the identity, and one that the edit does away with.
    names: BTreeSet<&'a str>,
    lost: Option<&'a str>,
    /// In nodes, as written.
    size: usize,
    evaluates: bool,
}

impl Case<'_> {
    fn has(&self, wanted: impl Fn(&Expr) -> bool) -> bool {
        self.written.iter().flat_map(Expr::nodes).any(wanted)
    }

    fn has_short_side(&self) -> bool {
        self.written.iter().any(is_short)
    }

    fn has_function(&self) -> bool {
        self.has(|node| matches!(node.kind, Kind::Call(_)))
    }

    /// Only its own form says that it is an identity.
    fn stands_alone(&self) -> bool {
        !self.evaluates && !self.support.is_step && !self.support.is_announced
    }

    fn is_trivial(&self) -> bool {
        let is_copy = !self.support.names_other_functions
            && canonical(&self.repaired[0]) == canonical(&self.repaired[1]);
        is_copy || redundant_nodes(self.repaired) > redundant_nodes(self.written)
    }

    /// An edit that does away with a symbol may only be using what that symbol stands for. Many a
    /// law of conservation is that far from an identity.
    fn may_use_a_meaning(&self) -> bool {
        self.lost.is_some_and(|lost| {
            let is_variant = self
                .names
                .iter()
                .any(|kept| bare_letter(kept) == bare_letter(lost));
            let is_worked = self.support.is_in_a_chain || self.evaluates;
            let is_law = self.has(|node| {
                node.is_unknown() && !(node.label().is_some() && is_worked)
                    || matches!(node.kind, Kind::Derivative(_)) && self.names.len() > 1
            });
            let is_closed =
                evaluates(&self.written[0]) && self.size >= 16 && !self.written[0].mentions(lost);
            self.slip != Slip::Symbol && !is_closed || is_variant || is_law || self.has_short_side()
        })
    }

    /// With no sign but `+`, brackets are needless for numbers, and more often hold classes or sets.
    fn may_add_other_things(&self) -> bool {
        self.stands_alone() && !self.has(|node| node.kind != Kind::Add && !node.is_atom())
    }

    /// What is set equal to a number or a name is mostly an equation, or a normalisation.
    fn may_give_a_value(&self) -> bool {
        if self.written.iter().any(Expr::is_constant) && self.slip >= Slip::Factor
            || self.slip == Slip::Coefficient
                && !self.evaluates
                && self.written.iter().any(|side| side.as_integer().is_some())
        {
            return true;
        }
        let is_long = |least: usize| self.names.len() > 1 && self.size >= least;
        let is_zero = self.written.iter().any(|side| side.as_integer() == Some(0));
        let is_worked_out = self.support.is_step
            || self.slip == Slip::Sign && self.has_function()
            || is_long(12) && !is_short(&self.written[0]);
        let is_likely = self.support.is_announced || is_long(18) || !is_zero && is_worked_out;
        let is_identity =
            self.evaluates || self.support.is_unsolvable || is_likely && self.slip <= Slip::Symbol;
        self.has_short_side() && !is_identity
    }

    /// In one unknown, an equation to solve is often one edit from an identity.
    fn may_be_an_exercise(&self) -> bool {
        let is_linear = self.written.iter().all(is_linear) && !self.support.is_unsolvable;
        let is_exponential = self.has(|node| {
            node.kind == Kind::Pow
                && node.parts[0].as_integer().is_some()
                && node.parts[1].mentions("x")
        });
        let gains_a_square = self.slip == Slip::Exponent && size(self.repaired) > self.size;
        let is_classic = is_linear || is_exponential || gains_a_square && self.has_function();
        self.names.len() == 1 && self.slip == Slip::Operation && !self.evaluates
            || self.names.len() == 1
                && self.stands_alone()
                && (is_classic || !self.support.is_asserted)
    }

    /// A recurrence or a functional equation may be an identity once a term is moved to another place.
    fn may_be_a_recurrence(&self) -> bool {
        self.stands_alone() && function_values(self.written) != function_values(self.repaired)
    }

    /// The shorter the link and the looser the edit, the likelier it is to succeed by chance.
    fn is_long_enough(&self) -> bool {
        let for_the_link = match self.names.len() {
            _ if self.evaluates => 3,
            0 | 1 => 7,
            _ => 6,
        };
        let for_the_edit = match self.slip {
            Slip::Inversion => 0,
            Slip::Factor | Slip::Term => 5,
            Slip::Operation => 4,
            _ => 2,
        };
        let is_supported =
            self.support.is_step || self.support.is_announced || self.support.is_unsolvable;
        self.size + 3 * usize::from(is_supported)
            >= for_the_link + for_the_edit + 3 * usize::from(self.lost.is_some())
    }
}

/// A sum, an integral, a derivative or a count, of things that are all known. People evaluate these
/// far more often than they solve for them.
fn evaluates(side: &Expr) -> bool {
    side.nodes().any(|node| match node.kind {
        Kind::Over(..) | Kind::Antiderivative(_) | Kind::Derivative(_) => {
            !node.parts[node.parts.len() - 1].is_atom()
                || !node.has_unknown() && node.parts.len() > 1
        }
        Kind::Dots
        | Kind::Apply
        | Kind::Call("choose" | "factorial" | "gamma_function" | "matrix") => true,
        _ => false,
    })
}

fn is_linear(expr: &Expr) -> bool {
    let varying = || expr.parts.iter().filter(|part| !part.is_constant());
    match expr.kind {
        Kind::Add | Kind::Neg => varying().all(is_linear),
        Kind::Mul => varying().count() <= 1 && varying().all(is_linear),
        Kind::Div => expr.parts[1].is_constant() && is_linear(&expr.parts[0]),
        _ => expr.is_constant() || expr.as_symbol().is_some(),
    }
}

/// How many places are written to no purpose, as in `x - x`, `x / x`, `1^x`, or a sum whose terms
/// do not have its index.
pub fn redundant_nodes(sides: &[Expr; 2]) -> usize {
    let is_redundant = |node: &&Expr| match &node.kind {
        Kind::Add => node
            .parts
            .iter()
            .any(|term| term.kind == Kind::Neg && node.parts.contains(&term.parts[0])),
        Kind::Div | Kind::Call("choose") => node.parts[0] == node.parts[1],
        Kind::Mul => node
            .parts
            .iter()
            .any(|factor| factor.as_integer() == Some(0)),
        Kind::Pow => matches!(node.parts[0].as_integer(), Some(0 | 1)),
        Kind::Call("ln") => node.parts[0].as_integer() == Some(1),
        Kind::Over(operator, index) => {
            let is_empty = node.parts[0]
                .as_integer()
                .zip(node.parts[1].as_integer())
                .is_some_and(|(from, to)| from > to);
            node.parts[0] == node.parts[1]
                || *operator != BigOperator::Integral
                    && (is_empty || !node.parts[2].mentions(index))
        }
        _ => false,
    };
    sides
        .iter()
        .map(|side| canonical(&as_products(side)))
        .map(|side| side.nodes().filter(is_redundant).count())
        .sum()
}

/// So that the order in an inner product does not matter.
fn as_products(expr: &Expr) -> Expr {
    let expr = expr.map(as_products);
    match expr.kind {
        Kind::Call("dot" | "transpose") => joined(Kind::Mul, expr.parts),
        _ => expr,
    }
}

/// The redundant nodes, and the factors that come twice in a row where a square would be written.
pub fn pointless_parts(sides: &[Expr; 2]) -> usize {
    let products = sides
        .iter()
        .flat_map(Expr::nodes)
        .filter(|node| node.kind == Kind::Mul);
    let pairs = products.flat_map(|product| product.parts.array_windows());
    redundant_nodes(sides) + pairs.filter(|[a, b]| a == b && a.is_atom()).count()
}
