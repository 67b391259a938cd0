//! Operators that bind a variable, where the range may be a set or be left out.

use super::opaque::{opaque, pattern, weighted_sum};
use crate::expression::{
    BigOperator, Expr, Kind, builtin, function, integer, joined, named, symbol,
};
use crate::tex::read::Result;
use crate::tex::read::parser::Parser;
use crate::tex::token::{Token, among, closing, key, outermost, split};

const NO_VARIABLE: &str = "the variable of an operator is not clear";

/// How many tokens make the variable that these start with, as in `x`, `s'` and `x_1`.
fn variable_length(tokens: &[Token]) -> Option<usize> {
    let mut end = tokens.first()?.is_letter().then_some(1)?;
    while let Some(mark) = tokens.get(end).filter(|token| token.among("' _")) {
        end = 1 + if mark.is("'") {
            end
        } else {
            closing(tokens, end + 1)?
        };
    }
    Some(end)
}

/// The name under which a variable is bound, and the body in terms of that name.
fn bound(variable: &Expr, tokens: &[Token], body: Expr) -> (String, Expr) {
    match variable.as_symbol() {
        Some(name) => (name.into(), body),
        None => {
            let name = variable.label().unwrap_or_else(|| key(tokens));
            let body = body.replaced(variable, &symbol(&name));
            (name, body)
        }
    }
}

impl Parser<'_> {
    /// The variables that a subscript such as `i, j \in S` starts with, and the rest of it.
    fn variables<'t>(&self, mut below: &'t [Token]) -> Result<(Vec<&'t [Token]>, &'t [Token])> {
        let mut variables = Vec::new();
        while let Some(length) = variable_length(below) {
            variables.push(&below[..length]);
            below = &below[length..];
            below = &below[usize::from(below.first().is_some_and(|next| next.is(",")))..];
        }
        let is_clear = below
            .first()
            .is_none_or(|next| next.is_relation() || next.among(": | \\mid"));
        match is_clear && (1..=3).contains(&variables.len()) {
            true => Ok((variables, below)),
            false => Err(NO_VARIABLE.into()),
        }
    }

    /// A sum or a product whose range is not a run of whole numbers.
    pub(in crate::tex::read) fn over_a_set(
        &mut self,
        is_sum: bool,
        [below, above]: [Option<&[Token]>; 2],
    ) -> Result<Expr> {
        let rest = &self.tokens[self.at..];
        let is_index = |&at: &usize| rest[at].among("i j k n t") && rest[at - 2].is("_");
        let implied = (2..rest.len()).find(is_index).map(|at| &rest[at..=at]);
        let (variables, range) = self.variables(below.or(implied).ok_or(NO_VARIABLE)?)?;
        let names: Vec<&str> = variables.iter().map(|own| &*own[0].text).collect();
        let trees = variables
            .iter()
            .map(|own| self.read(own))
            .collect::<Result<Vec<_>>>()?;
        let is_inside = |expr: &Expr| {
            trees.iter().any(|own| match own.as_symbol() {
                Some(name) => expr.mentions(name),
                None => expr.nodes().any(|node| node == own),
            })
        };
        let mut body = self.operand(is_sum, is_inside, &names)?;
        let ends = match (range, above) {
            ([sign, from @ ..], Some(to)) if sign.is("=") => {
                Some([self.read(from)?, self.read(to)?])
            }
            _ => None,
        };
        let (range, given) = pattern(&[range, above.unwrap_or_default()].concat());
        for (tokens, variable) in variables.into_iter().zip(&trees).rev() {
            let (name, term) = bound(variable, tokens, body.0);
            body.0 = match ends.clone() {
                Some([from, to]) => {
                    let operator = if is_sum {
                        BigOperator::Sum
                    } else {
                        BigOperator::Product
                    };
                    Kind::Over(operator, name).of([from, to, term])
                }
                None if is_sum => weighted_sum(&range, given.clone(), &name, term),
                None => Kind::E.of([]).pow(weighted_sum(
                    &range,
                    given.clone(),
                    &name,
                    crate::expression::call("ln", term),
                )),
            };
        }
        Ok(joined(Kind::Mul, [vec![body.0], body.1].concat()))
    }

    /// `\max_{x \in S}` and its kin, as an arbitrary function of two values of the body.
    pub(in crate::tex::read) fn extremum(&mut self, command: &Token) -> Result<Expr> {
        let [Some(below), None] = self.scripts()? else {
            return Err("an extremum is not understood".into());
        };
        let (variables, range) = self.variables(below)?;
        let [tokens] = variables[..] else {
            return Err(NO_VARIABLE.into());
        };
        let start = self.at;
        let (name, body) = bound(&self.read(tokens)?, tokens, self.signed_term()?);
        // How far it reaches is clear only if no later term has its variable.
        if self.tokens[self.at..]
            .iter()
            .take_while(|t| t.text != command.text)
            .any(|t| t.text == tokens[0].text)
        {
            self.at = start;
            return Err(NO_VARIABLE.into());
        }
        let (range, mut arguments) = pattern(range);
        // A modulus must meet both signs.
        let points = [
            if self.shared.usage.has_modulus {
                -3
            } else {
                17
            },
            29,
        ]
        .map(|at| integer(at) / integer(7));
        arguments.extend(points.map(|at| body.with(&name, &at)));
        Ok(Kind::Unknown(format!("?{}{range}", command.text), 0).of(arguments))
    }

    pub(in crate::tex::read) fn any_limit(&mut self) -> Result<Expr> {
        const UNCLEAR: &str = "a limit is not understood";
        let [Some([letter, arrow, target @ ..]), None] = self.scripts()? else {
            return Err(UNCLEAR.into());
        };
        let marks = key(&target[target.len().saturating_sub(4)..]);
        let (target, side) = match (&*marks, &*arrow.written) {
            ("^{+}", _) => (&target[..target.len() - 4], Some("right")),
            ("^{-}", _) => (&target[..target.len() - 4], Some("left")),
            (_, "\\downarrow" | "\\searrow") => (target, Some("right")),
            (_, "\\uparrow" | "\\nearrow") => (target, Some("left")),
            (_, arrow) if among(arrow, "\\to \\rightarrow \\longrightarrow →") => (target, None),
            _ => return Err(UNCLEAR.into()),
        };
        let name = letter.is_letter().then_some(&*letter.text).ok_or(UNCLEAR)?;
        let (body, _) = self.operand(true, |expr| expr.mentions(name), &[name])?;
        let side = side.map(|side| named("side", Kind::Text(side.into()).of([])));
        Ok(builtin(
            "limit",
            [function(None, &[name], body), self.read(target)?]
                .into_iter()
                .chain(side),
        ))
    }

    /// `\mathcal{L}\{f(t)\}`, as a function of `s`.
    pub(super) fn laplace_transform(&mut self) -> Result<Expr> {
        let body = self.group()?;
        let is_of_time = body.mentions("t") || body.is_constant();
        if !is_of_time || body.mentions("s") || body.has_unknown() || self.sees("(") {
            return Err("a transform is not understood".into());
        }
        let kernel = Kind::E.of([]).pow(-(symbol("s") * symbol("t")));
        let range = [integer(0), Kind::Infinity.of([])];
        Ok(Kind::Over(BigOperator::Integral, "t".into())
            .of([&range[..], &[kernel * body]].concat()))
    }

    /// An integral whose differential stands outside any bracket. `None` if there is no such one.
    pub(in crate::tex::read) fn any_integral(
        &mut self,
        limits: [Option<&[Token]>; 2],
    ) -> Result<Option<Expr>> {
        let rest = &self.tokens[self.at..];
        // Where the variable of a differential at `at` starts. `d^3x` has one, like any other.
        let variable_at = |at: usize| {
            let is_raised = rest.get(at + 1).is_some_and(|next| next.is("^"));
            let start = 1 + if is_raised {
                closing(rest, at + 2)?
            } else {
                at
            };
            (rest[at].is("d") && rest.get(start)?.is_letter()).then_some(start)
        };
        let is_first = !rest.is_empty() && variable_at(0).is_some();
        let mut open = 0;
        let found = outermost(rest).find(|&(at, token)| {
            open += i32::from(token.is("\\int")) - i32::from(variable_at(at).is_some());
            open < 0
        });
        let Some((d, start)) = found.and_then(|(d, _)| Some((d, variable_at(d)?))) else {
            return Ok(None);
        };
        let mut end = start + variable_length(&rest[start..]).ok_or(NO_VARIABLE)?;
        let (mut tokens, mut measure) = (&rest[start..end], rest[d + 1..start].to_vec());
        // In `d\mu(x)`, the variable is `x`.
        if let Some(close) = closing(rest, end).filter(|_| !is_first && rest[end].is("("))
            && variable_length(&rest[end + 1..close]) == Some(close - end - 1)
        {
            measure.extend_from_slice(tokens);
            (tokens, end) = (&rest[end + 1..close], close + 1);
        }
        let variable = match tokens {
            [letter] => symbol(&letter.text),
            _ => self.read(tokens)?,
        };
        let before = rest[..d]
            .split_last()
            .filter(|(last, _)| last.among("\\cdot ."))
            .map_or(&rest[..d], |(_, before)| before);
        let mut factors = Vec::from_iter(
            (!before.is_empty())
                .then(|| self.read(before))
                .transpose()?,
        );
        self.at += end;
        let after = &self.tokens[self.at..];
        let next_term = split(after, |token| token.among("+ - \\int d")).0[0];
        let goes_on = is_first || next_term.iter().any(|token| token.text == tokens[0].text);
        if goes_on && self.starts_factor() {
            factors.push(self.term()?);
        }
        let (name, body) = bound(&variable, tokens, joined(Kind::Mul, factors));
        Ok(Some(match limits {
            [None, None] if measure.is_empty() => Kind::Antiderivative(name).of([body]),
            [Some(from), Some(to)] if measure.is_empty() => {
                Kind::Over(BigOperator::Integral, name).of([self.read(from)?, self.read(to)?, body])
            }
            _ => {
                let domain = opaque(
                    &[
                        limits[0].unwrap_or_default(),
                        limits[1].unwrap_or_default(),
                        &measure,
                    ]
                    .concat(),
                );
                Kind::Over(BigOperator::Integral, name).of([domain.clone(), domain, body])
            }
        }))
    }
}
