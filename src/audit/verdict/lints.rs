//! What is probably wrong with a link's letters, whatever their values.

use super::{Decision, Link, objections};
use crate::audit::algebra::{is_moment, shapes};
use crate::audit::model::Type;
use crate::expression::{BigOperator, Expr, Kind};
use crate::tex::read::lenient::{bare_letter, is_opaque, is_weight};
use crate::tex::token::{Token, among, key};
use std::collections::BTreeSet;

const INDEXES: &str = "i j k";

pub fn suspect(link: &Link) -> Option<Decision> {
    let chain = link.chain();
    let sides = link.sides().filter(|_| {
        link.relation().among("= :=") && chain.doubt.is_none() && !chain.may_be_mispaired
    })?;
    let has_dot = link
        .tokens()
        .into_iter()
        .flatten()
        .any(|sign| sign.is("\\cdot"));
    let has_cycles = link.paper.topics.groups;
    let notation = shapes::Notation {
        has_dot,
        has_cycles,
    };
    if let Some(misfit) = shapes::misfit(&sides, &link.tree().scope, notation) {
        objections::objection(link, true, false)
            .is_none()
            .then_some(())?;
        let reason = format!("the shapes do not fit: {misfit}");
        return Some(Decision::skipped(reason.into()).suspected());
    }
    (!sides.iter().flat_map(Expr::nodes).any(is_opaque)).then_some(())?;
    // A bare `\sum` may run over any letters.
    let is_bare = |[sum, next]: &[Token; 2]| sum.is("\\sum") && !next.is("_");
    let has_ranges = !link.tokens().concat().array_windows().any(is_bare);
    let reason = (has_ranges
        .then(|| stray_index(link, &sides).or_else(|| idle_sum(link, &sides)))
        .flatten())
    .or_else(|| own_limit(link, &sides))
    .or_else(|| unused_argument(link, &sides))
    .or_else(|| defined_twice(link, &sides))?;
    Some(Decision::skipped(reason.into()).suspected())
}

/// Whether a letter stands in the link's sentence, or so many before it, outside its own sides.
fn is_introduced(link: &Link, letter: &str, sentences: usize) -> bool {
    let (paper, own) = (link.paper, link.paper.sentence(link.at));
    let near = link.at.saturating_sub(12)..paper.chains.len().min(link.at + 8);
    near.filter(|&at| {
        (own.saturating_sub(sentences)..=paper.last_sentence(link.at)).contains(&paper.sentence(at))
    })
    .any(|at| {
        let sides = paper.chains[at].sides.iter().enumerate();
        let mut others = sides
            .filter(|(side, _)| at != link.at || !(link.index..=link.index + 1).contains(side));
        others.any(|(_, tokens)| tokens.iter().any(|token| token.is(letter)))
    })
}

/// In `K = \sum_i w_i d_j`, nothing says what `j` is. In `\sum_j a_{ij} x_j = b_j`, it is bound.
fn stray_index(link: &Link, sides: &[Expr; 2]) -> Option<String> {
    let indexes = |side: &Expr| -> BTreeSet<String> {
        let terms = side.nodes().filter(|node| !is_weight(node));
        let subscripts = terms.flat_map(|node| {
            if let Kind::Unknown(_, count) = node.kind {
                &node.parts[..count]
            } else {
                &[]
            }
        });
        subscripts
            .filter_map(Expr::as_symbol)
            .filter(|name| among(name, INDEXES) && side.mentions(name))
            .map(String::from)
            .collect()
    };
    let sums = |side| {
        Expr::nodes(side).filter(|node| {
            matches!(
                node.kind,
                Kind::Over(BigOperator::Sum | BigOperator::Product, _)
            )
        })
    };
    let is_bound = |side, name: &str| {
        sums(side).any(|sum| matches!(&sum.kind, Kind::Over(_, own) if own == name))
    };
    if let Some(name) = indexes(&sides[1]).iter().find(|name| {
        is_bound(&sides[0], name)
            && !sides[0].mentions(name)
            && sums(&sides[1]).count() == 0
            && !sides[1].nodes().any(is_moment)
            && sums(&sides[0]).all(|sum| sum.parts[1].symbols().is_disjoint(&sides[1].symbols()))
    }) {
        return Some(format!(
            "`{name}` is summed over on the left, and is free on the right"
        ));
    }
    let is_stray = |name: &&String| {
        let count = link
            .tokens()
            .into_iter()
            .flatten()
            .filter(|token| token.is(name))
            .count();
        count == 1
            && sums(&sides[1]).any(|sum| sum.parts[2].mentions(name))
            && !is_introduced(link, name, 1)
    };
    indexes(&sides[1]).iter().find(is_stray).map(|name| {
        format!("nothing sums over the index `{name}`, and the left side does not have it")
    })
}

/// The letters that stand alone as subscripts or arguments of the unknowns in a tree, and are free in it.
fn free_arguments(tree: &Expr) -> impl Iterator<Item = &str> {
    let unknowns = tree
        .nodes()
        .filter(|node| node.is_unknown() && !is_weight(node));
    let letters = unknowns
        .flat_map(|node| &node.parts)
        .filter_map(Expr::as_symbol);
    letters.filter(|name| tree.mentions(name))
}

/// In `g(s) = \sum_d p(i) p(s \mid i)`, no term has `d`, and nothing says what `i` is. In
/// `c_i = \sum_i a_{ij} b_j`, `i` is the wrong letter to sum over.
fn idle_sum(link: &Link, [left, right]: &[Expr; 2]) -> Option<String> {
    right.nodes().find_map(|sum| {
        let Kind::Over(BigOperator::Sum | BigOperator::Product, index) = &sum.kind else {
            return None;
        };
        let (range, factors) = match (&sum.parts[2].kind, &sum.parts[2].parts[..]) {
            (Kind::Mul, [weight, term]) if is_weight(weight) => {
                (std::slice::from_ref(weight), term)
            }
            _ => (&sum.parts[..2], &sum.parts[2]),
        };
        let is_stray = |name: &&str| {
            right.mentions(name)
                && !link.tokens()[0].iter().any(|token| token.is(name))
                && !range.iter().any(|end| end.mentions(name))
                && name.len() == 1
                && name.starts_with(char::is_lowercase)
        };
        let ends = sum.parts[1]
            .as_symbol()
            .filter(|end| free_arguments(factors).any(|name| name == *end) && factors.is_atom());
        let stray = free_arguments(factors).find(is_stray).or(ends)?;
        // A capital names a set, unless it is a slip of the shift key.
        let is_idle = !factors.mentions(index)
            && (index.len() == 1 && index.starts_with(char::is_lowercase)
                || index.to_lowercase() == stray);
        let is_taken = *factors == sum.parts[2]
            && free_arguments(left).any(|name| name == index)
            && among(stray, INDEXES)
            && !is_introduced(link, stray, 0);
        (is_idle || is_taken)
            .then(|| format!("it sums over `{index}`, where `{stray}` may be meant"))
    })
}

/// `F(x) = \int_0^y p(y)\,dy`
fn own_limit(link: &Link, [_, right]: &[Expr; 2]) -> Option<String> {
    let Kind::Over(_, variable) = &right.kind else {
        return None;
    };
    let head = link.tree().sides[0]
        .as_ref()
        .ok()
        .filter(|head| head.is_unknown())?;
    let argument = head.parts.last()?.as_symbol()?;
    (right.parts[1].as_symbol() == Some(variable) && !right.mentions(argument))
        .then(|| format!("`{variable}` is its own upper limit, where `{argument}` may be meant"))
}

/// `g(\tau) = e^{-t}`
fn unused_argument(link: &Link, [head, body]: &[Expr; 2]) -> Option<String> {
    let (Kind::Unknown(name, indexes), [.., argument], 0) =
        (&head.kind, &head.parts[..], link.index)
    else {
        return None;
    };
    let scope = &link.tree().scope;
    let has_letter = |name: &str| {
        let mut letters = link.tokens()[1].iter().filter(|token| token.is_letter());
        letters.any(|token| bare_letter(&token.text) == bare_letter(name))
    };
    let is_variable = |name: &&str| {
        scope.is(Type::Argument, name)
            && !scope.is(Type::Function, name)
            && !scope.is(Type::Array, name)
            && bare_letter(name).is_lowercase()
    };
    let has_transform = (link.tokens()[1].iter())
        .any(|token| token.text.starts_with("\\mathcal") && token.text.contains(['L', 'F', 'Z']));
    // In `f(a) = f(b)` and `F(s) = L[f(t)]`, both letters are meant.
    (head.parts.len() == indexes + 1
        && !is_moment(head)
        && !body.is_atom()
        && !has_letter(name)
        && !has_transform)
        .then_some(())?;
    let argument = argument
        .as_symbol()
        .filter(|name| is_variable(name) && !has_letter(name))?;
    let is_inside = |name: &&str| {
        body.nodes().any(|node| {
            let is_function = matches!(node.kind, Kind::Unknown(_, 0) | Kind::Call(_))
                || node.kind == Kind::Pow && node.parts[0].kind == Kind::E;
            is_function && node.parts.last().is_some_and(|last| last.mentions(name))
        })
    };
    let is_stray = |name: &&str| {
        is_inside(name)
            && !head.mentions(name)
            && !is_introduced(link, name, 0)
            && !(argument == "r" && among(name, "x y z"))
    };
    let other = body
        .symbols()
        .into_iter()
        .filter(is_variable)
        .find(is_stray)?;
    Some(format!(
        "the left side is a function of `{argument}`, and the right of `{other}`"
    ))
}

/// In a list of `r_1`, `r_2`, `r_2`.
fn defined_twice(link: &Link, [head, body]: &[Expr; 2]) -> Option<String> {
    let is_numbered = matches!(head.kind, Kind::Unknown(_, 1))
        && head.parts.len() == 1
        && head.parts[0].as_integer().is_some();
    let definition = |back: usize| {
        let at = link.at.checked_sub(back)?;
        let (chain, trees) = (&link.paper.chains[at], &link.trees[at].sides);
        let is_listed = chain.formula == link.chain().formula
            && key(&chain.relations) == "="
            && !chain.is_implied
            && chain.trail.is_empty();
        Some((
            trees[0].as_ref().ok().filter(|_| is_listed)?,
            trees[1].as_ref().ok()?,
        ))
    };
    let ((first, _), (second, value)) = (definition(2)?, definition(1)?);
    (is_numbered
        && definition(0).is_some()
        && second == head
        && value != body
        && first.kind == head.kind
        && first != head
        && !body.is_constant())
    .then(|| "the row above gives the same name another value".into())
}
