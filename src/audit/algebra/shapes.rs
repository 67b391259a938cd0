//! Whether the shapes of vectors and matrices fit, whatever their entries.
//!
//! A vector may be a row or a column, so each way is tried. A letter of no known type fits anything.

use super::is_moment;
use crate::audit::model::{Scope, Type, atoms::name_of};
use crate::expression::{Expr, Kind};
use crate::tex::read::lenient::{bare_letter, is_opaque, is_weight, letter_of};
use std::collections::{BTreeMap, BTreeSet};

const MOST_VECTORS: usize = 5;

#[derive(Clone, PartialEq)]
enum Length {
    /// That of a matrix which is written out.
    Count(usize),
    /// As declared, such as `n`.
    Named(String),
    /// More than 1.
    Several,
    Any,
}

use Length::{Any, Count, Named, Several};

impl Length {
    fn fits(&self, other: &Self) -> bool {
        match (self, other) {
            (Any, _) | (_, Any) => true,
            (Count(a), Count(b)) => a == b,
            (Named(a), Named(b)) => a == b,
            (Count(count), _) | (_, Count(count)) => *count > 1,
            _ => true,
        }
    }
}

/// Rows and columns. `None` if it is not known.
type Shape = Option<[Length; 2]>;

const NUMBER: [Length; 2] = [Count(1), Count(1)];

/// What else the notation may mean.
#[derive(Clone, Copy)]
pub struct Notation {
    /// A product may be an inner or a cross product.
    pub has_dot: bool,
    /// A row may be a cycle.
    pub has_cycles: bool,
}

/// "a row is multiplied by a row"
type Misfit = String;

/// What does not fit in these sides, if that is so however their vectors stand.
pub fn misfit(sides: &[Expr; 2], scope: &Scope, notation: Notation) -> Option<Misfit> {
    let nodes = || sides.iter().flat_map(Expr::nodes);
    // Without these, vectors side by side may stand for their inner product.
    let is_algebra = nodes().any(|node| matches!(node.kind, Kind::Call("transpose" | "matrix")));
    is_algebra.then_some(())?;
    let is_raised = |name: &str| {
        nodes().any(|node| node.kind == Kind::Pow && name_of(&node.parts[0]) == Some(name))
    };
    let is_in_a_product = |name: &str| {
        let products = nodes().filter(|node| node.kind == Kind::Mul);
        let mut factors = products.flat_map(|product| product.parts.array_windows());
        factors.any(|[own, _]| {
            own.kind == Kind::Call("transpose") && name_of(&own.parts[0]) == Some(name)
        })
    };
    // A light letter is soon used for something else.
    let is_vector = |name: &&str| {
        bare_letter(name).is_lowercase()
            && scope.is(Type::Array, name)
            && (is_bold(name) || scope.lengths(name).is_some() || is_in_a_product(name))
            && !is_raised(name)
    };
    let vectors = BTreeSet::from_iter(nodes().filter_map(name_of).filter(is_vector));
    (vectors.len() <= MOST_VECTORS).then_some(())?;
    let mut misfits = (0..1_u32 << vectors.len()).map(|choice| {
        let is_row = |(at, name): (usize, &&str)| (name.to_string(), choice >> at & 1 == 1);
        let shapes = Shapes {
            scope,
            vectors: vectors.iter().enumerate().map(is_row).collect(),
            notation,
        };
        // A name that stands alone may be getting a new meaning.
        let is_used = |side: &&Expr| !side.is_atom();
        shapes
            .common(sides.iter().filter(is_used), "is equated with")
            .err()
    });
    let first = misfits.next()??;
    misfits.all(|own| own.is_some()).then_some(first)
}

fn are_alike(a: &[Length; 2], b: &[Length; 2]) -> bool {
    a[0].fits(&b[0]) && a[1].fits(&b[1])
}

fn is_bold(name: &str) -> bool {
    letter_of(name).contains("\\mathbf")
}

fn described([rows, columns]: &[Length; 2]) -> String {
    let text = |length: &Length| match length {
        Count(count) => Some(count.to_string()),
        Named(name) => Some(name.clone()),
        _ => None,
    };
    match (rows, columns, text(rows).zip(text(columns))) {
        (Count(1), Count(1), _) => "a number".into(),
        (.., Some((rows, columns))) => format!("a matrix of shape {rows} × {columns}"),
        (Count(1), ..) => "a row".into(),
        (_, Count(1), _) => "a column".into(),
        _ => "a matrix".into(),
    }
}

fn clash(left: &[Length; 2], verb: &str, right: &[Length; 2]) -> Misfit {
    format!("{} {verb} {}", described(left), described(right))
}

struct Shapes<'a> {
    scope: &'a Scope,
    /// Each with whether it is taken for a row.
    vectors: BTreeMap<String, bool>,
    notation: Notation,
}

impl Shapes<'_> {
    fn of(&self, expr: &Expr) -> Result<Shape, Misfit> {
        let first = || self.of(&expr.parts[0]);
        Ok(match &expr.kind {
            Kind::Call("matrix") => self.of_written(expr),
            _ if is_weight(expr) || expr.is_constant() && !super::arrays::is_written_out(expr) => {
                Some(NUMBER)
            }
            _ if is_opaque(expr) || is_moment(expr) => None,
            Kind::Symbol(name) | Kind::Unknown(name, 0 | 1) => self.of_letter(name, expr),
            Kind::Add => self.common(expr.parts.iter(), "is added to")?,
            Kind::Mul => self.of_product(&expr.parts)?,
            Kind::Neg | Kind::Div => first()?,
            Kind::Over(..) => self.of(&expr.parts[2])?,
            Kind::Call("transpose") => first()?.map(|[rows, columns]| [columns, rows]),
            Kind::Call("det" | "trace" | "norm") => first().map(|_| Some(NUMBER))?,
            // Only a square matrix has an inverse.
            Kind::Pow if expr.parts[1].as_integer() == Some(-1) => match first()? {
                Some([Any, Any]) => Some([Several, Several]),
                shape => shape.filter(|[rows, columns]| rows.fits(columns)),
            },
            Kind::Pow => first()?.filter(|[rows, columns]| rows.fits(columns)),
            _ => None,
        })
    }

    /// Unless its entries may be blocks, or it may be a binomial coefficient or a permutation.
    fn of_written(&self, matrix: &Expr) -> Shape {
        let is_block =
            |name: &str| !bare_letter(name).is_lowercase() || self.scope.is(Type::Array, name);
        let entries = |row: usize| BTreeSet::from_iter(&matrix.parts[row].parts);
        let shape = [matrix.parts.len(), matrix.parts[0].parts.len()];
        let is_other = match shape {
            [1, _] => self.notation.has_cycles,
            [2, 1] => !matrix.is_constant(),
            [2, columns] => columns > 2 && entries(0) == entries(1),
            _ => false,
        };
        let is_nested = matrix.parts.iter().any(super::arrays::is_written_out);
        (!is_other && !is_nested && !matrix.nodes().filter_map(name_of).any(is_block))
            .then(|| shape.map(Count))
    }

    fn of_letter(&self, name: &str, node: &Expr) -> Shape {
        // With a subscript, a light letter may be an entry.
        (self.scope.is(Type::Array, name) && (is_bold(name) || node.parts.is_empty()))
            .then_some(())?;
        let declared = self.scope.lengths(name).filter(|_| node.parts.is_empty());
        let named = |length: &String| length.parse().map_or(Named(length.clone()), Count);
        let length = match declared {
            Some([rows, columns]) => return Some([rows, columns].map(named)),
            _ if bare_letter(name).is_uppercase() => return Some([Any, Any]),
            Some([length]) => named(length),
            _ => Several,
        };
        Some(match self.vectors.get(name)? {
            true => [Count(1), length],
            false => [length, Count(1)],
        })
    }

    /// The shape of all these terms. A number may stand for a matrix of zeros or be added to each
    /// entry, and a small bold letter in it may be a matrix.
    fn common<'e>(
        &self,
        terms: impl Iterator<Item = &'e Expr>,
        verb: &str,
    ) -> Result<Shape, Misfit> {
        let (mut known, mut has_number): (Shape, _) = (None, false);
        for term in terms {
            let shape = self.of(term)?;
            let is_number = shape == Some(NUMBER)
                && !(term.kind == Kind::Call("det") && term.parts[0].is_atom());
            has_number |= is_number;
            let Some(shape) = shape.filter(|_| !is_number) else {
                continue;
            };
            match &known {
                Some(other) if !are_alike(other, &shape) => {
                    return Err(clash(other, verb, &shape));
                }
                Some([Any, Any]) | None => known = Some(shape),
                _ => {}
            }
        }
        Ok(known.filter(|_| !has_number))
    }

    /// A run of factors that makes a number, as `x^T A y` does, may stand anywhere in a product.
    fn of_product(&self, factors: &[Expr]) -> Result<Shape, Misfit> {
        let shapes = factors.iter().map(|factor| self.of(factor));
        let shapes = shapes.collect::<Result<Vec<_>, _>>()?;
        let mut is_known = true;
        // The products so far, each of which the next factor may yet turn into a number.
        let mut open: Vec<[Length; 2]> = Vec::new();
        for shape in shapes {
            let Some(shape) = shape else {
                (is_known, open) = (false, Vec::new());
                continue;
            };
            let product = match open.pop() {
                Some(last) if shape == NUMBER => last,
                Some([rows, inner]) if inner.fits(&shape[0]) => [rows, shape[1].clone()],
                Some(last) if shape[0] == Count(1) => {
                    open.push(last);
                    shape
                }
                Some(last) if self.notation.has_dot && are_alike(&last, &shape) => return Ok(None),
                Some(last) => return Err(clash(&last, "is multiplied by", &shape)),
                None => shape,
            };
            is_known &= !product.contains(&Any) || product[0] == product[1];
            if product.contains(&Any) && product[0] != product[1] {
                // It may be a number, which anything can follow.
                open.clear();
            } else if product != NUMBER {
                open.push(product);
            }
        }
        match &open[..] {
            _ if !is_known => Ok(None),
            [left, right] if self.notation.has_dot && are_alike(left, right) => Ok(None),
            [] => Ok(Some(NUMBER)),
            [shape] => Ok(Some(shape.clone())),
            [.., left, right] => Err(clash(left, "is multiplied by", right)),
        }
    }
}
