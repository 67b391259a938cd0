//! Reads a numeral, whose points and commas have more than one meaning.

use super::Result;
use super::notation::Choice;
use super::parser::Parser;
use crate::expression::{Expr, Kind};
use crate::tex::token::{Gap, Token};

impl Parser<'_> {
    pub(super) fn numeral(&mut self, text: &str) -> Result<Expr> {
        let number = |digits: &str| Kind::Number(digits.into()).of([]);
        let is_grouped = |text: &str, mark: char| {
            let mut groups = text.split(mark);
            groups
                .next()
                .is_some_and(|first| first.len() <= 3 && !first.starts_with('0'))
                && groups.all(|group| group.len() == 3)
        };
        let is_scientific = self
            .peek()
            .is_some_and(|t| t.among("e E") && t.gap == Gap::None)
            && self.tokens[self.at + 1..]
                .iter()
                .take(2)
                .take_while(|t| t.gap == Gap::None)
                .find(|t| !t.among("+ -"))
                .is_some_and(Token::is_number);
        if let Some(value) = self.in_another_base(text) {
            return Ok(number(&value.to_string()));
        }
        let has_other_sign = self.tokens.iter().any(|token| token.is("\\cdot"));
        let whole = text.split('.').next().unwrap_or(text);
        match (text.matches(',').count(), text.matches('.').count()) {
            _ if is_scientific || text.len() > 400 => Err("a number is not understood".into()),
            _ if self.is_strict() => super::strict::numeral(text),
            (0, 0) => Ok(number(text)),
            (0, points)
                if is_grouped(text, '.') && (points > 1 || self.chooses(Choice::PointGroups)) =>
            {
                Ok(number(&text.replace('.', "")))
            }
            (0, points)
                if points > 1
                    || whole != "0" && !has_other_sign && self.chooses(Choice::PointMultiplies) =>
            {
                let mut factors: Vec<Expr> = text.split('.').map(number).collect();
                let last = self.postfix(factors.remove(points))?;
                factors.push(last);
                Ok(Kind::Mul.of(factors))
            }
            (0, _) => Ok(number(text)),
            (commas, points @ (0 | 1))
                if is_grouped(whole, ',')
                    && whole.contains(',')
                    && (commas + points > 1 || self.chooses(Choice::CommaGroups)) =>
            {
                Ok(number(&text.replace(',', "")))
            }
            (1, 0) => Ok(number(&text.replace(',', "."))),
            _ => Err("a number is not understood".into()),
        }
    }

    /// `1011_2`
    fn in_another_base(&mut self, digits: &str) -> Option<u128> {
        let [mark, _, base, close, ..] = &self.tokens[self.at..] else {
            return None;
        };
        let is_base = !self.is_strict() && mark.is("_") && close.is("}") && digits.len() > 1;
        let base = base.text.parse().ok();
        let base = base.filter(|base| is_base && (2..=10).contains(base))?;
        let value = u128::from_str_radix(digits, base).ok()?;
        self.at += 4;
        Some(value)
    }
}
