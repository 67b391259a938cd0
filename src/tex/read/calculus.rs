//! Reads sums, products, integrals and derivatives.

use super::Result;
use super::lenient::PARTIAL;
use super::notation::Choice;
use super::parser::Parser;
use crate::expression::{BigOperator, Expr, Kind, integer, joined};
use crate::tex::token::{Gap, Token, closing, outermost, split};

const NO_RANGE: &str = "the range of a sum or a product is not understood";

impl Parser<'_> {
    pub(super) fn sum_or_product(&mut self, is_sum: bool) -> Result<Expr> {
        let [below, above] = self.scripts()?;
        let ranges = match below.map_or(Err(NO_RANGE.into()), |below| self.ranges(below, above)) {
            Err(_) if !self.is_strict() => return self.over_a_set(is_sum, [below, above]),
            ranges => ranges?,
        };
        let names: Vec<&str> = ranges.iter().map(|(name, ..)| name.as_str()).collect();
        let is_inside = |expr: &Expr| names.iter().any(|name| expr.mentions(name));
        let (mut body, mut outside) = self.operand(is_sum, is_inside, &names)?;
        let operator = if is_sum {
            BigOperator::Sum
        } else {
            BigOperator::Product
        };
        for (name, from, to) in ranges.into_iter().rev() {
            body = Kind::Over(operator, name).of([from, to, body]);
        }
        outside.insert(0, body);
        Ok(joined(Kind::Mul, outside))
    }

    /// The body of a sum or a product over these letters, and the factors that follow it.
    pub(super) fn operand(
        &mut self,
        is_sum: bool,
        is_inside: impl Fn(&Expr) -> bool,
        letters: &[&str],
    ) -> Result<(Expr, Vec<Expr>)> {
        let (mut body, mut outside) = (self.signed_term()?, Vec::new());
        if is_sum {
            // A term that has the index belongs to the sum, brackets or not.
            let (mut terms, mut kept, mut end) = (vec![body], 1, self.at);
            while self.sees("+ -")
                && !self.tokens[self.at..].iter().take(6).any(|t| t.is("\\sum"))
                && self.tokens[self.at..]
                    .iter()
                    .any(|t| letters.contains(&&*t.text))
            {
                terms.push(self.signed_term()?);
                if terms.last().is_some_and(&is_inside) {
                    (kept, end) = (terms.len(), self.at);
                }
            }
            // So may one that does not, as in `\sum_k 2k + 1`.
            if kept == 1
                && !self.is_strict()
                && let [sign, last] = &self.tokens[end..]
                && sign.among("+ -")
                && self.chooses(Choice::LongArgument)
            {
                terms = vec![terms.remove(0), self.read(&[sign.clone(), last.clone()])?];
                (kept, end) = (2, self.tokens.len());
            }
            terms.truncate(kept);
            (body, self.at) = (joined(Kind::Add, terms), end);
        } else if body.kind == Kind::Mul
            && let Some(last) = body.parts.iter().rposition(is_inside)
            && last + 1 < body.parts.len()
            && !self.chooses(Choice::LongArgument)
        {
            outside = body.parts.split_off(last + 1);
            body = joined(Kind::Mul, body.parts);
        }
        Ok((body, outside))
    }

    /// `k=1` under `n`, `k \ge 1`, or `1 \le i < j \le n`. The outermost comes first.
    fn ranges(
        &self,
        below: &[Token],
        above: Option<&[Token]>,
    ) -> Result<Vec<(String, Expr, Expr)>> {
        let (parts, marks) = split(below, Token::is_relation);
        let parts = parts
            .iter()
            .map(|part| self.read(part))
            .collect::<Result<Vec<_>>>()
            .or(Err(NO_RANGE))?;
        let name = |at: usize| parts[at].as_symbol().map(String::from).ok_or(NO_RANGE);
        let step = |limit: &Expr, mark: &Token, by: i64| {
            if mark.among("< >") {
                limit.clone() + integer(by)
            } else {
                limit.clone()
            }
        };
        match (&marks[..], above) {
            ([mark], Some(above)) if mark.is("=") => {
                let (to, _) = split(above, |token| token.is("="));
                Ok(vec![(
                    name(0)?,
                    parts[1].clone(),
                    self.read(to[to.len() - 1])?,
                )])
            }
            ([mark], None) if mark.among("\\ge >") => Ok(vec![(
                name(0)?,
                step(&parts[1], mark, 1),
                Kind::Infinity.of([]),
            )]),
            ([_, .., last], None)
                if marks.len() < 5 && marks.iter().all(|mark| mark.among("\\le <")) =>
            {
                let to = step(&parts[marks.len()], last, -1);
                (1..marks.len())
                    .map(|at| {
                        Ok((
                            name(at)?,
                            step(&parts[at - 1], marks[at - 1], 1),
                            to.clone(),
                        ))
                    })
                    .collect()
            }
            _ => Err(NO_RANGE.into()),
        }
    }

    pub(super) fn integral(&mut self) -> Result<Expr> {
        let limits = self.scripts()?;
        if !self.is_strict()
            && let Some(integral) = self.any_integral(limits)?
        {
            return Ok(integral);
        }
        let rest = &self.tokens[self.at..];
        let mut inner = 0;
        let d = (0..rest.len().saturating_sub(1)).find(|&at| {
            inner += i32::from(rest[at].is("\\int"))
                - i32::from(rest[at].is("d") && rest[at + 1].is_letter());
            inner < 0
        });
        let d = d
            .filter(|&d| !rest.get(d + 2).is_some_and(|t| t.among("_ ' (") && d > 0))
            .ok_or("an integral has no plain differential")?;
        let (variable, bound) = self.differential(&rest[d + 1], limits[0].is_some())?;
        let depth: isize = rest[..d].iter().map(Token::nesting).sum();
        let before = match &rest[..d] {
            [before @ .., dot] if dot.among("\\cdot .") => before,
            before => before,
        };
        self.at += d + 2;
        let body = if depth == 0 && d > 0 {
            self.read(before)?
        } else if depth == 0 {
            if self.starts_factor() {
                self.term()?
            } else {
                integer(1)
            }
        } else {
            // `\frac{dx}{…}`
            let end = closing(rest, d + 3)
                .filter(|_| depth == 1)
                .ok_or("an integral has no plain differential")?;
            self.at += end - d - 1;
            let one = before
                .last()
                .filter(|last| last.is("{"))
                .map(|last| last.with("1"));
            self.read(&[before, one.as_slice(), &rest[d + 2..=end]].concat())?
        };
        drop(bound);
        match limits {
            [None, None] => Ok(Kind::Antiderivative(variable).of([body])),
            [Some(from), Some(to)] => Ok(Kind::Over(BigOperator::Integral, variable).of([
                self.read(from)?,
                self.read(to)?,
                body,
            ])),
            _ => Err("the range of an integral is not understood".into()),
        }
    }

    /// `[F(x)]_a^b`
    pub(super) fn between(&self, inside: &[Token], from: &[Token], to: &[Token]) -> Result<Expr> {
        let (body, mut named) = (self.read(inside)?, None);
        let mut limit = |tokens: &[Token]| match tokens {
            [letter, equals, rest @ ..] if equals.is("=") => {
                named = Some(letter.text.to_string());
                self.read(rest)
            }
            _ => self.read(tokens),
        };
        let (from, to) = (limit(from)?, limit(to)?);
        let mut free = body.symbols();
        free.retain(|name| !from.mentions(name) && !to.mentions(name));
        // In `[f]_a^b`, `f` is a function.
        free.retain(|name| self.is_strict() || !matches!(*name, "f" | "g" | "F" | "G"));
        let name = named
            .or_else(|| variable_among(free.into_iter().collect()))
            .ok_or("the variable of a bracket is not clear")?;
        if body.size() * (from.size() + to.size()) > 2000 {
            return Err("a side is too long".into());
        }
        Ok(body.with(&name, &to) - body.with(&name, &from))
    }

    /// `F(x) \Big|_{x = a}`
    fn at_point(&self, inside: &[Token], name: &str, point: &[Token]) -> Result<Expr> {
        let (body, point) = (self.read(inside)?, self.read(point)?);
        let has_variable =
            |kind: &Kind| matches!(kind, Kind::Derivative(_) | Kind::Antiderivative(_));
        if !body.mentions(name) || body.has(has_variable) || body.size() * point.size() > 2000 {
            return Err("an evaluation bar is not understood".into());
        }
        Ok(body.with(name, &point))
    }

    /// `F(x) \Big|_a^b`, if that is all of the tokens. After a sum, it is not clear how far it reaches.
    pub(super) fn evaluation_bar(&mut self) -> Option<Result<Expr>> {
        let is_bar = |token: &Token| token.among("| \\rvert \\lvert");
        let bar = self.tokens.iter().position(is_bar).filter(|&bar| {
            self.tokens
                .get(bar + 1)
                .is_some_and(|next| next.among("_ ^"))
        })?;
        let inside = &self.tokens[..bar];
        if inside.iter().map(Token::nesting).sum::<isize>() != 0
            || outermost(inside).any(|(at, token)| at > 0 && token.among("+ -"))
        {
            return None;
        }
        self.at = bar + 1;
        match self.scripts() {
            Ok([Some(from), Some(to)]) if self.peek().is_none() => {
                Some(self.between(inside, from, to))
            }
            Ok([Some([letter, sign, point @ ..]), None])
                if self.peek().is_none() && letter.is_letter() && sign.is("=") =>
            {
                Some(self.at_point(inside, &letter.text, point))
            }
            _ => Some(Err("an evaluation bar is not understood".into())),
        }
    }

    /// A quotient, or a derivative in Leibniz's notation.
    pub(super) fn fraction(&mut self) -> Result<Expr> {
        let (above, below) = (self.enclosed()?, self.enclosed()?);
        let is_derivative = matches!((above, below), ([a, ..], [b, x, ..]) if a.among("d \\partial") && a.text == b.text && x.is_letter());
        if !is_derivative || self.is_quotient_of_d(above)? {
            return Ok(self.read(above)? / self.read(below)?);
        }
        const UNCLEAR: &str = "a derivative is not understood";
        let mut variables = Vec::new();
        for part in split(below, |token| token.text == above[0].text)
            .0
            .iter()
            .skip(1)
        {
            let part = self.read(part)?;
            let (base, order) = if part.kind == Kind::Pow {
                (&part.parts[0], part.parts[1].as_integer())
            } else {
                (&part, Some(1))
            };
            let name = match self.is_strict() {
                true => base.as_symbol().map(String::from),
                false if above[0].is("d") => base.label(),
                false => base.label().map(|name| format!("{PARTIAL}{name}")),
            };
            let (name, order) = name
                .zip(order.filter(|order| (1..=4).contains(order)))
                .ok_or(UNCLEAR)?;
            variables.extend(std::iter::repeat_n(name, order as usize));
        }
        let raised = above
            .get(1)
            .filter(|token| token.is("^"))
            .and(closing(above, 2));
        let order = raised.map_or(Ok(integer(1)), |end| self.read(&above[3..end]))?;
        if order.as_integer() != Some(variables.len() as i64) || variables.len() > 4 {
            return Err(UNCLEAR.into());
        }
        let operand = &above[raised.map_or(1, |end| end + 1)..];
        let start = self.at;
        let body = if !operand.is_empty() {
            let is_tight = |open: &Token| self.is_strict() && open.gap < Gap::Thin;
            let may_be_point = self.peek().is_some_and(is_tight)
                || closing(self.tokens, self.at) == Some(self.at + 2);
            let is_repeated = self.is_strict()
                && closing(self.tokens, self.at).is_some_and(|end| {
                    super::notation::is_argument(&self.tokens[self.at + 1..end])
                });
            if self.sees("(") && may_be_point && !is_repeated {
                return Err(UNCLEAR.into());
            }
            self.read(operand)?
        } else if self.sees("( [") {
            let inside = self.group()?;
            let mut factors = vec![self.postfix(inside)?];
            if self.starts_factor() && self.hesitates(Choice::LongArgument, start)? {
                factors.extend(self.run()?);
            }
            joined(Kind::Mul, factors)
        } else {
            joined(Kind::Mul, self.run()?)
        };
        let is_by_number = self.tokens.get(self.at + 1).is_some_and(Token::is_number);
        if self.is_strict() && operand.is_empty() && self.sees("/ \\cdot") && !is_by_number {
            self.hesitates(Choice::LongArgument, start)?;
        }
        Ok(variables
            .into_iter()
            .fold(body, |body, name| Kind::Derivative(name).of([body])))
    }
}

/// `(…)'`
pub(super) fn primed(body: Expr) -> Result<Expr> {
    let free: Vec<_> = body.symbols().into_iter().collect();
    let is_named = |name: &String| name.len() == 1 && "xtz".contains(name.as_str());
    let name = variable_among(free)
        .filter(is_named)
        .ok_or("the variable of a derivative is not clear")?;
    Ok(Kind::Derivative(name).of([body]))
}

fn variable_among(mut names: Vec<&str>) -> Option<String> {
    if names.len() > 1 {
        names.retain(|name| matches!(*name, "x" | "t" | "u" | "y" | "z" | "s"));
    }
    (names.len() == 1).then(|| names[0].into())
}
