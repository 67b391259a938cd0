//! Matrices written out, transposes, norms and inner products.

use super::letter_of;
use super::opaque::opaque;
use crate::expression::{Expr, Kind, call, joined};
use crate::tex::read::Result;
use crate::tex::read::parser::Parser;
use crate::tex::token::{Token, among, closing, key, outermost, split};

/// In entries.
const LARGEST: usize = 64;

impl Parser<'_> {
    fn holds(&self, expr: &Expr, is_wanted: impl Fn(&str) -> bool) -> bool {
        expr.nodes().any(|node| match &node.kind {
            Kind::Symbol(name) | Kind::Unknown(name, _) => is_wanted(letter_of(name)),
            _ => false,
        })
    }

    pub(in crate::tex::read) fn has_array(&self, expr: &Expr) -> bool {
        expr.has(|kind| *kind == Kind::Call("matrix"))
            || self.holds(expr, |letter| self.shared.usage.is_array(letter))
    }

    /// Whether this superscript of `base` transposes it.
    pub(in crate::tex::read) fn transposes(&self, base: &Expr, above: &[Token]) -> bool {
        matches!(above, [mark] if mark.is("\\top") || mark.among("T \\mathbf{T}") && self.has_array(base))
    }

    /// `left \cdot right`, unless it is a plain product.
    pub(in crate::tex::read) fn special_product(
        &self,
        left: &[Expr],
        sign: &Token,
        right: &[Expr],
    ) -> Result<Option<Expr>> {
        let sides = [left, right].map(|side| joined(Kind::Mul, side.to_vec()));
        let are_vectors = sides
            .iter()
            .all(|side| self.holds(side, |letter| self.shared.usage.is_vector(letter)));
        let is_star =
            among(&sign.written, "\\ast ∗") || &*sign.written == "*" && self.shared.usage.has_dot;
        let is_overloaded = is_star && !sides.iter().any(Expr::is_constant);
        if is_overloaded || are_vectors && !among(&sign.written, "\\cdot · ⋅") {
            return Err(format!("`{}` may not be a product of numbers", sign.written).into());
        }
        Ok(are_vectors.then(|| Kind::Call("dot").of(sides)))
    }

    /// The matrix, norm or inner product that comes next, if one does.
    pub(in crate::tex::read) fn array(&mut self, open: &Token) -> Result<Option<Expr>> {
        let Some(close) = closing(self.tokens, self.at) else {
            return Ok(None);
        };
        let inside = &self.tokens[self.at + 1..close];
        let is_grid = |open: &Token| {
            open.environment()
                .is_some_and(|name| among(name, "array matrix smallmatrix"))
        };
        let has_grid =
            inside.first().is_some_and(is_grid) && closing(inside, 0) == Some(inside.len() - 1);
        let entries = split(inside, |token| token.is(",")).0;
        let has_comma = |token: &Token| token.is_number() && token.text.contains(',');
        let is_transposed =
            key(&self.tokens[close + 1..self.tokens.len().min(close + 5)]) == "^{\\top}";
        let value = match (&*open.text, open.environment()) {
            (_, Some("pmatrix" | "bmatrix" | "pNiceMatrix" | "bNiceMatrix")) => {
                self.rows(inside)?
            }
            (_, Some("vmatrix")) => call("det", self.rows(inside)?),
            ("(" | "[", _) if has_grid => self.rows(&inside[1..inside.len() - 1])?,
            ("\\lvert", _) if has_grid => call("det", self.rows(&inside[1..inside.len() - 1])?),
            ("(" | "[", _) if is_transposed && inside.iter().any(has_comma) => {
                return Err("a comma may part entries, or mark a decimal".into());
            }
            ("(" | "[", _) if entries.len() > 1 && is_transposed => self.grid(vec![entries])?,
            ("\\langle", _) if entries.len() == 2 && inside.iter().any(Token::is_letter) => {
                Kind::Call("dot").of([self.read(entries[0])?, self.read(entries[1])?])
            }
            ("\\lVert", _) => call("norm", self.read(inside)?),
            _ => return Ok(None),
        };
        self.at = close + 1;
        if !open.among("\\langle \\lVert") {
            return Ok(Some(value));
        }
        // Each space has its own scale, so that no two are taken for one.
        let [space, exponent] = self.scripts()?;
        let value = match space.filter(|space| key(space) != "2") {
            None => value,
            Some(space) if open.is("\\langle") => {
                opaque(space).pow(crate::expression::integer(2)) * value
            }
            Some([one]) if one.is_number() || one.among("\\infty p q") => {
                return Err("a norm is not Euclidean".into());
            }
            Some(space) => opaque(space) * value,
        };
        exponent
            .map_or(Ok(value.clone()), |exponent| self.power(value, exponent))
            .map(Some)
    }

    fn rows(&self, inside: &[Token]) -> Result<Expr> {
        let rows = split(inside, |token| token.is("\\\\")).0;
        let rows = rows.into_iter().filter(|row| !row.is_empty());
        self.grid(
            rows.map(|row| split(row, |token| token.is("&")).0)
                .collect(),
        )
    }

    fn grid(&self, rows: Vec<Vec<&[Token]>>) -> Result<Expr> {
        let columns = rows.first().map_or(0, Vec::len);
        let is_elided = |entry: &&[Token]| {
            outermost(entry).any(|(_, token)| token.among("\\dots \\vdots \\ddots"))
        };
        if !(1..=LARGEST).contains(&(rows.len() * columns))
            || rows
                .iter()
                .any(|row| row.len() != columns || row.iter().any(is_elided))
        {
            return Err("a matrix is not written out in full".into());
        }
        let row = |row: &Vec<&[Token]>| {
            let entries: Result<Vec<Expr>> = row.iter().map(|entry| self.read(entry)).collect();
            Ok(Kind::List.of(entries?))
        };
        Ok(Kind::Call("matrix").of(rows.iter().map(row).collect::<Result<Vec<_>>>()?))
    }
}
