//! Why two numbers that differ may still be no slip.

use super::numerical::NumericLink;
use super::readings::Versions;
use super::symbolic::AMBIGUOUS;
use super::{ambiguity, not_numbers};
use crate::audit::algebra::arrays::is_written_out;
use crate::audit::algebra::lower::is_analytic;
use crate::audit::text::cues;
use crate::expression::{BigOperator, Expr, Kind};
use crate::tex::read::notation::Choice;
use crate::tex::token::{Token, closing, outermost};

/// Besides powers of ten, what a change of unit commonly multiplies by.
const CONVERSIONS: [f64; 10] = [
    1.0, 60.0, 3600.0, 24.0, 7.0, 12.0, 365.0, 1024.0, 57.2958, 2.54,
];

impl NumericLink<'_> {
    pub fn may_have_unit(&self) -> bool {
        let chain = self.link.chain();
        self.link.index + 1 == chain.relations.len() && cues::may_be_unit(&chain.trail)
    }

    pub fn doubt(&self, versions: &Versions) -> Option<&'static str> {
        let (tokens, sides) = (self.link.tokens(), &self.version.sides);
        let nodes = || sides.iter().flat_map(Expr::nodes);

        let is_bare = |side: &[Token]| {
            matches!(side, [_] | [_, _])
                && side.iter().all(|token| {
                    token.among("- °") || token.is_number() && !token.text.contains(['.', ','])
                })
        };
        let is_bracketed = |side: &[Token]| {
            let is_cycle = side
                .iter()
                .all(|token| token.among("( )") || token.is_number());
            matches!(side, [open, _, _] if open.is("{"))
                || side[0].is("(")
                    && (is_cycle
                        || closing(side, 0) == Some(side.len() - 1)
                            && !side.iter().any(Token::is_operator))
        };
        let adds_percentage = |side: &[Token]| {
            let count = |list: &str| {
                outermost(side)
                    .skip(1)
                    .filter(|(_, token)| token.among(list))
                    .count()
            };
            (1..=count("+ -")).contains(&count("\\%")) && !side[0].is("1")
        };
        // Beside `10_{10}`, a numeral with no base may be in another.
        let has_base = |side: &[Token]| {
            let mut pairs = side.array_windows();
            pairs.any(|[digits, mark]| digits.is_number() && mark.is("_"))
        };

        // An integral may be over a whole space, a number may stand for a constant function, and `0^0`
        // for what the author likes.
        let has_conventions = |node: &Expr| match node.kind {
            Kind::Antiderivative(_) => true,
            Kind::Call("norm") => !is_written_out(node),
            Kind::Pow => node.parts.iter().all(|part| part.as_integer() == Some(0)),
            _ => false,
        };
        let is_square = |node: &Expr| {
            node.kind == Kind::Call("choose")
                && node.parts[0].as_integer() <= Some(3)
                && node.parts[1].as_integer() == Some(2)
        };
        if tokens.into_iter().all(is_bare)
            || tokens
                .into_iter()
                .all(|side| matches!(side, [one] if one.is_number()))
        {
            Some("it equates two bare numbers, as a contradiction or a change of unit does")
        } else if not_numbers::has_other_arithmetic(self.link)
            || ambiguity::has_own_operation(self.link)
            || not_numbers::is_a_word(self.link, sides)
            || self.may_be_a_congruence()
            || tokens.into_iter().any(has_base) && !sides.iter().all(|side| side.parts.is_empty())
        {
            Some(not_numbers::OTHER_ARITHMETIC)
        } else if !versions.is_complete
            || tokens.into_iter().any(|side| {
                is_bracketed(side)
                    || adds_percentage(side)
                    || ambiguity::has_loose_numerals(side)
                    || ambiguity::has_loose_slash(side)
                    || ambiguity::has_unprinted_group(side)
            })
            || nodes().any(has_conventions)
            || versions.choices.has(Choice::NoBinomial) && nodes().any(is_square)
        {
            Some(AMBIGUOUS)
        } else if self.is_rounded()
            && self.relative_gap() < 0.2
            && (cues::estimates(&self.link.chain().preamble)
                || self.is_approximation()
                    && self.relative_gap() < 0.05
                    && nodes().any(is_analytic))
        {
            Some("it may come from a method of approximation")
        } else if self.may_name_a_variable() {
            Some("`e` or `π` may name a variable")
        } else if self.may_have_unit() && self.is_a_conversion() {
            Some("its sides may be in different units")
        } else {
            None
        }
    }

    /// Whether it is true modulo a number that is larger than all that it shows, in a file that
    /// computes with residues.
    fn may_be_a_congruence(&self) -> bool {
        let gap = (self.values[0].value() - self.values[1].value()).abs();
        let is_residue = |node: &Expr| match node.kind {
            Kind::Number(_) => node.as_integer().is_some_and(|own| (own as f64) < gap),
            _ => matches!(node.kind, Kind::Add | Kind::Mul | Kind::Neg | Kind::Pow),
        };
        let mut nodes = self.version.sides.iter().flat_map(Expr::nodes);
        self.link.paper.topics.residues && nodes.all(is_residue)
    }

    /// `e` is also a charge or an eccentricity, and `π` a probability.
    fn may_name_a_variable(&self) -> bool {
        let sides = &self.version.sides;
        let nodes = || sides.iter().flat_map(Expr::nodes);
        let is_telling = |node: &Expr| match &node.kind {
            Kind::Over(..) | Kind::Dots => {
                !matches!(node.kind, Kind::Over(BigOperator::Product, _))
            }
            Kind::Call(name) => *name != "sqrt",
            Kind::Pow => node.parts[0].kind == Kind::E && node.parts[1].as_integer() != Some(2),
            _ => false,
        };
        let only_on = |kind: Kind| {
            (0..2).find(|&at| {
                sides[at].has(|own| *own == kind) && !sides[1 - at].has(|own| *own == kind)
            })
        };
        let is_small =
            |at: usize| self.values[1 - at].value().abs() <= 1.0 || sides[at].parts.is_empty();
        let has_degrees = self
            .link
            .tokens()
            .into_iter()
            .flatten()
            .any(|token| token.is("°"));
        let is_named = sides.iter().all(|side| side.parts.is_empty());
        (self.relative_gap() > 0.15 || is_named && !self.is_rounded())
            && !nodes().any(is_telling)
            && !has_degrees
            && (only_on(Kind::E).is_some() || only_on(Kind::Pi).is_some_and(is_small))
    }

    fn is_a_conversion(&self) -> bool {
        let ratio = (self.values[0].value() / self.values[1].value()).abs();
        let is_power_of_ten = |x: f64| (libm::log10(x) - libm::log10(x).round()).abs() < 0.005;
        let is_conversion =
            |&factor: &f64| is_power_of_ten(ratio * factor) || is_power_of_ten(ratio / factor);
        // Hours of the day, and angles, go round.
        let gap = (self.values[0].value() - self.values[1].value()).abs();
        [12.0, 24.0, 360.0].contains(&gap)
            || self.relative_gap() > 0.5 && CONVERSIONS.iter().any(is_conversion)
    }
}
