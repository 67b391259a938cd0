//! Signs that a link's letters are not numbers, or that its arithmetic is not the usual one.

use super::Link;
use crate::audit::algebra::is_moment;
use crate::audit::model::Type;
use crate::audit::model::atoms::{Atoms, name_of};
use crate::audit::text::cues;
use crate::expression::{BigOperator, Expr, Kind, symbol};
use crate::tex::read::lenient::{bare_letter, is_opaque};
use crate::tex::token::{Token, among};

const SETS: &str =
    "\\mathbb{N} \\mathbb{Z} \\mathbb{Q} \\mathbb{R} \\mathbb{C} \\mathbf{N} \\mathbf{Z}";

pub const NOT_NUMBERS: &str = "its letters may be other things than numbers";
pub const OTHER_ARITHMETIC: &str = "the text speaks of another arithmetic";

/// Whether it only multiplies and inverts letters, as is done in any group, whose unit is often `e`;
/// or has what may be the order of such a product.
pub fn is_a_word(link: &Link, sides: &[Expr; 2]) -> bool {
    fn is_word(expr: &Expr) -> bool {
        match expr.kind {
            Kind::Mul | Kind::Neg => expr.parts.iter().all(is_word),
            Kind::Pow => {
                is_word(&expr.parts[0])
                    && (expr.parts[0].kind != Kind::E || expr.parts[1].as_integer().is_some())
            }
            _ => expr.label().is_some() || matches!(expr.kind, Kind::E | Kind::Pi),
        }
    }
    let nodes = || sides.iter().flat_map(Expr::nodes);
    let exponents = || {
        nodes()
            .filter(|node| node.kind == Kind::Pow)
            .map(|power| &power.parts[1])
    };
    let has_inverse = exponents().any(|exponent| exponent.kind == Kind::Neg);
    let is_order = |node: &Expr| node.kind == Kind::Call("abs") && is_word(&node.parts[0]);
    link.paper.topics.groups && nodes().any(is_order)
        || sides.iter().all(is_word)
            && (link.paper.topics.groups
                || has_inverse && Atoms::of(sides).len() > 1
                || exponents().all(|exponent| exponent.as_symbol().is_some())
                || link
                    .tokens()
                    .into_iter()
                    .flatten()
                    .any(|token| token.among("e π")))
}

/// Why the types of a link's letters rule out calling it a slip, if they do.
pub fn type_objection(link: &Link, sides: &[Expr; 2]) -> Option<&'static str> {
    let (scope, atoms) = (&link.tree().scope, Atoms::of(sides));
    let nodes = || sides.iter().flat_map(Expr::nodes);
    let is_tensor = |node: &Expr| match node.kind {
        Kind::Unknown(_, indexes) => node.parts[..indexes]
            .iter()
            .flat_map(Expr::symbols)
            .any(|index| scope.is(Type::Index, index)),
        _ => false,
    };
    let is_other = |node: &Expr| {
        node.label().is_some()
            && name_of(node).is_some_and(|name| scope.is(Type::Other, name) || among(name, SETS))
    };
    // A function with no argument, beside its values.
    let is_bare = |node: &Expr| {
        node.as_symbol()
            .is_some_and(|name| nodes().any(|other| other.kind == Kind::Unknown(name.into(), 0)))
    };
    // The model has no rule for a mean of conditional means.
    let is_conditional =
        |node: &Expr| is_moment(node) && name_of(node).is_some_and(|name| name.contains('|'));
    let is_nested = |node: &Expr| {
        is_moment(node) && node.parts.iter().flat_map(Expr::nodes).any(is_conditional)
    };
    // The model does not know that `x_1` is an entry of the vector `x`.
    let is_entry = |node: &Expr| {
        let is_whole = |other: &Expr| {
            other.kind == Kind::Call("transpose")
                && other.parts[0].as_symbol().map(bare_letter) == name_of(node).map(bare_letter)
        };
        node.is_unknown()
            && node.parts.iter().all(Expr::is_constant)
            && !node.parts.is_empty()
            && name_of(node).is_some_and(|name| name.len() == 1)
            && nodes().any(is_whole)
    };
    // Over the complex numbers, an inner product conjugates one of its vectors.
    let is_complex = |node: &Expr| {
        node.kind == Kind::Call("dot") && node.mentions("i") && atoms.contains(&symbol("i"))
    };
    // Nobody writes the exponent 1, so superscripts are labels here.
    let is_numbered = |node: &Expr| {
        node.kind == Kind::Pow
            && node.parts[0].is_atom()
            && node.parts[1].as_integer() == Some(1)
            && node.parts[0]
                .as_symbol()
                .is_none_or(|name| bare_letter(name).is_uppercase())
    };
    // `E_t` takes a mean, and `d\mu` is a measure.
    let is_operator = |node: &Expr| match &node.kind {
        Kind::Antiderivative(name) => {
            among(name, "μ ν P \\mathbb{P}") && !node.parts[0].mentions(name)
        }
        _ => node
            .label()
            .is_some_and(|label| among(&label, "E_t \\mathbb{E}_t")),
    };
    let has_cross = |side: &&[Token]| {
        let is_between_letters = |[left, sign, right]: &[Token; 3], written: &str| {
            left.is_letter() && &*sign.written == written && right.is_letter()
        };
        side.array_windows()
            .any(|own| is_between_letters(own, "\\times"))
            && link.tree().usage.has_dot
    };
    if nodes().any(|node| {
        is_tensor(node)
            || is_nested(node)
            || is_entry(node)
            || is_complex(node)
            || is_numbered(node)
            || is_operator(node)
    }) || link.tokens().iter().any(has_cross)
        || is_a_word(link, sides)
        || atoms.iter().any(|atom| {
            is_other(atom.node) || is_bare(atom.node) || is_opaque(atom.node) && !atom.is_shared()
        })
    {
        Some(NOT_NUMBERS)
    } else {
        has_other_arithmetic(link).then_some(OTHER_ARITHMETIC)
    }
}

/// Whether it multiplies things that need not commute, and that no matrix stands for.
pub fn may_be_operators(link: &Link, sides: &[Expr; 2]) -> bool {
    let is_named = cues::names_a_structure(&link.chain().preamble);
    let is_operator = |factor: &&Expr| {
        let base = if factor.kind == Kind::Pow {
            &factor.parts[0]
        } else {
            factor
        };
        base.as_symbol().is_some_and(|name| {
            is_named
                || name.starts_with("\\hat")
                    && !link.tree().scope.is(Type::Array, name)
                    && name.is_ascii()
                || link.tree().scope.is(Type::Other, name)
        })
    };
    let mut products = sides
        .iter()
        .flat_map(Expr::nodes)
        .filter(|node| node.kind == Kind::Mul);
    products.any(|product| product.parts.iter().filter(is_operator).count() > 1)
}

/// Whether `1 + 1` may not be 2 here.
pub fn has_other_arithmetic(link: &Link) -> bool {
    link.modulus().is_none()
        && cues::has_other_arithmetic(&link.formula().surroundings)
        && !has_real_numbers(link)
}

/// Whether it has a decimal, an integral or a function that no other arithmetic has.
pub fn has_real_numbers(link: &Link) -> bool {
    let is_real = |kind: &Kind| match kind {
        Kind::Number(digits) => {
            digits.contains('.') || digits.len() > 5 && digits.contains(|c| c > '1')
        }
        Kind::Call(name) => !matches!(
            *name,
            "choose" | "factorial" | "sqrt" | "min" | "max" | "abs"
        ),
        _ => matches!(
            kind,
            Kind::Pi
                | Kind::Infinity
                | Kind::Antiderivative(_)
                | Kind::Over(BigOperator::Integral, _)
        ),
    };
    link.sides()
        .is_some_and(|sides| sides.iter().any(|side| side.has(is_real)))
}
