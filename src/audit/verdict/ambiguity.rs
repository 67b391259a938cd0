//! Notation that may mean something else than it was read as, in ways that are not tried.

use super::Link;
use super::numerical::is_decimal;
use crate::audit::model::atoms::Atoms;
use crate::audit::text::cues;
use crate::expression::{Expr, Kind};
use crate::tex::read::lenient::bare_letter;
use crate::tex::token::{Token, among, closing, outermost};

pub fn is_ambiguous(link: &Link, sides: &[Expr; 2]) -> bool {
    has_loose_notation(link, sides)
        || has_loose_marks(link, sides)
        || link.tokens().into_iter().any(has_unprinted_group)
        || has_own_operation(link)
        || may_be_conjugate(sides)
        || may_be_applied(link, sides)
        || may_be_differential(link, sides)
}

/// Whether matrices that are written out may be rounded, reduced, blocks, arguments or binomials; or
/// whether `\pm` may be an uncertainty, or take each sign by itself.
fn has_loose_notation(link: &Link, sides: &[Expr; 2]) -> bool {
    let matrices = Vec::from_iter(
        sides
            .iter()
            .flat_map(Expr::nodes)
            .filter(|node| node.kind == Kind::Call("matrix")),
    );
    let is_loose = |kind: &Kind| {
        is_decimal(kind)
            || matches!(kind, Kind::Symbol(name) if bare_letter(name).is_ascii_uppercase() || bare_letter(name) == '1')
    };
    let is_map = |kind: &Kind| matches!(kind, Kind::Symbol(name) if bare_letter(name).is_ascii_uppercase() && name != "I" || among(name, "f g"));
    let is_pair = |matrix: &&Expr| matrix.parts.len() == 2 && matrix.parts[0].parts.len() == 1;
    let signs = link
        .tokens()
        .map(|side| side.iter().filter(|token| token.is("\\pm")).count());
    !matrices.is_empty()
        && (matrices.iter().any(|matrix| matrix.has(is_loose))
            || sides.iter().any(|side| side.has(is_map))
            || matrices.iter().all(is_pair)
                && link
                    .tokens()
                    .into_iter()
                    .flatten()
                    .any(|token| token.is("\\begin{pmatrix}"))
            || sides.iter().all(|side| {
                side.kind == Kind::Call("matrix") && side.nodes().all(|node| node.kind != Kind::Add)
            }))
        || signs != [0, 0] && (signs.iter().any(|count| *count > 1) || Atoms::of(sides).len() == 0)
}

/// Whether a letter that was read as a factor may be applied, as in `F(x^2) G(x^2) = (FG)(x^2)`.
fn may_be_applied(link: &Link, sides: &[Expr; 2]) -> bool {
    link.tokens().into_iter().any(|side| {
        (1..side.len()).any(|open| {
            let is_needless = |close: usize| {
                !side[open..close]
                    .iter()
                    .any(|token| token.among("+ - \\pm \\frac /"))
            };
            let letter = &side[open - 1];
            side[open].is("(")
                && letter.among("f g h F G H T X Y")
                && sides.iter().any(|side| side.mentions(&letter.text))
                && closing(side, open).is_some_and(is_needless)
        })
    })
}

/// Whether it has `x^\circ`, which need not be in degrees; digits such as `0110`, which are no decimal
/// number; or `\frac{d}{dx} x^2 + x`, where the derivative may be meant of the whole sum.
fn has_loose_marks(link: &Link, sides: &[Expr; 2]) -> bool {
    let tokens = link.tokens().concat();
    let is_code = |token: &Token| {
        token.text.len() > 1
            && token.text.starts_with('0')
            && token.text.bytes().all(|c| c.is_ascii_digit())
    };
    let is_derivative = |node: &&Expr| matches!(node.kind, Kind::Derivative(_));
    tokens
        .array_windows()
        .any(|[letter, mark]| letter.is_letter() && mark.is("°"))
        || tokens.iter().any(is_code)
        || sides[0].kind == Kind::Add
            && is_derivative(&&sides[0].parts[0])
            && sides
                .iter()
                .flat_map(Expr::nodes)
                .filter(is_derivative)
                .count()
                == 1
}

/// Whether `d` or `δ` may be an operator, as in `d(uv) = u\,dv + v\,du`.
fn may_be_differential(link: &Link, sides: &[Expr; 2]) -> bool {
    let is_always_applied = |letter: &str| {
        let mut uses = link.tokens().into_iter().flat_map(|side| {
            (0..side.len())
                .filter(move |&at| side[at].is(letter))
                .map(|at| side.get(at + 1))
        });
        uses.all(|next| next.is_some_and(|next| !next.is_operator() && next.nesting() >= 0))
    };
    let is_in_a_run = sides
        .iter()
        .any(|side| side.mentions("c") && side.mentions("b"));
    // As in `\frac{D}{Dt}`.
    let is_operator = |letter: &str| {
        let is_pair = |node: &Expr| match (&node.kind, &node.parts[..]) {
            (Kind::Div, [above, below]) => {
                above.as_symbol() == Some(letter)
                    && below.kind == Kind::Mul
                    && below.parts[0] == *above
            }
            _ => false,
        };
        sides.iter().flat_map(Expr::nodes).any(is_pair)
    };
    ["d", "δ", "Δ", "D"].into_iter().any(|letter| {
        is_operator(letter)
            || sides.iter().any(|side| side.mentions(letter))
                && is_always_applied(letter)
                && !is_in_a_run
    })
}

/// Whether it has `0. 48` or `(1. - x)`, `33\frac13\%`, or shapes such as `(2 \times 3)(3 \times 2)`.
pub fn has_loose_numerals(side: &[Token]) -> bool {
    let is_shape = |[open, rows, sign, columns, close]: &[Token; 5]| {
        open.is("(")
            && rows.is_number()
            && &*sign.written == "\\times"
            && columns.is_number()
            && close.is(")")
    };
    let has_percent = side.iter().any(|token| token.is("\\%"));
    let is_loose = |[number, next, after]: &[Token; 3]| {
        number.is_number()
            && (next.is(".") && (number.is("0") || after.is_operator())
                || next.is("\\frac") && has_percent)
    };
    let (shapes, rest) = side.as_chunks();
    side.array_windows().any(is_loose)
        || rest.is_empty() && shapes.len() > 1 && shapes.iter().all(is_shape)
}

/// Whether `*` may be an operation that the text defines.
pub fn has_own_operation(link: &Link) -> bool {
    let is_star = |token: &Token| among(&token.written, "* \\ast ∗");
    link.tokens().into_iter().flatten().any(is_star)
        && (link.paper.topics.operations
            || cues::defines_an_operation(&link.formula().surroundings))
}

/// Whether it has `\bar z` in a modulus, and `z` too.
fn may_be_conjugate(sides: &[Expr; 2]) -> bool {
    let nodes = sides.iter().flat_map(Expr::nodes);
    let mut inside = nodes
        .filter(|node| node.kind == Kind::Call("abs"))
        .flat_map(Expr::symbols);
    inside.any(|name| {
        let letter = bare_letter(name).to_string();
        name.starts_with("\\bar") && sides.iter().any(|side| side.mentions(&letter))
    })
}

/// Whether fractions may be typed on the line with no brackets, as in `2 \div 1/3` and `1/2 \times 2`.
pub fn has_loose_slash(side: &[Token]) -> bool {
    let signs = Vec::from_iter(
        outermost(side)
            .map(|(_, token)| token)
            .filter(|token| token.is_operator()),
    );
    let is_slash = |sign: &Token| &*sign.written == "/";
    let is_mixed = |[a, b]: &[&Token; 2]| a.is("/") && !is_slash(a) && is_slash(b);
    signs.array_windows().any(is_mixed)
        || matches!(signs[..], [.., times, slash, last] if times.is("\\cdot") && is_slash(slash) && last.is("\\cdot"))
}

/// Whether braces group what the reader does not see grouped, as in `{10e}^x` and `\cos{(x) - 1}`.
pub fn has_unprinted_group(side: &[Token]) -> bool {
    (0..side.len()).any(|open| {
        let is_argument = open > 0 && side[open - 1].among("^ _ } ] \\frac \\binom \\sqrt");
        let close = closing(side, open).filter(|_| side[open].is("{") && !is_argument);
        close.is_some_and(|close| {
            let inside = &side[open + 1..close];
            let is_raised = side.get(close + 1).is_some_and(|next| next.is("^"));
            let is_sum = outermost(inside).any(|(at, token)| at > 0 && token.among("+ -"));
            is_raised && matches!(inside, [number, letter, ..] if number.is_number() && letter.is_letter())
                || is_sum && inside[0].is("(") && open > 0 && side[open - 1].text.starts_with('\\')
        })
    })
}
