//! Vectors and matrices, as small ones with arbitrary entries.

use crate::audit::model::{Scope, Type, atoms::name_of};
use crate::expression::{BigOperator, Expr, Kind, Name, Result, builtin, call, integer, joined};
use crate::tex::read::lenient::{bare_letter, is_opaque, is_weight, letter_of};
use crate::tex::token::among;
use std::collections::{BTreeMap, BTreeSet};

pub const MISFIT: &str = "the shapes of its vectors and matrices do not fit";
const UNCLEAR: &str = "it is not clear which of its letters are vectors or matrices";
const SIZE: usize = 3;

#[derive(Clone, Copy, PartialEq)]
pub enum Arrays {
    /// Of size 1. What is false of these is false.
    Numbers,
    General,
    /// The same of order 2, since a determinant tells odd orders from even.
    Even,
    /// A matrix that is never transposed is symmetric.
    Symmetric,
}

#[derive(Clone, Copy, PartialEq, Debug)]
enum Shape {
    Number,
    Column,
    Row,
    Matrix,
}

fn is_operation(kind: &Kind) -> bool {
    matches!(
        kind,
        Kind::Call("transpose" | "det" | "trace" | "norm" | "dot" | "matrix")
    )
}

pub fn is_written_out(expr: &Expr) -> bool {
    expr.has(|kind| *kind == Kind::Call("matrix"))
}

fn is_capital(name: &str) -> bool {
    bare_letter(name).is_uppercase() && !name.starts_with(['?', '@'])
}

fn is_identity_letter(name: &str) -> bool {
    bare_letter(name) == 'I'
        && among(letter_of(name), "I \\mathbf{I} \\mathbb{I} \\mathrm{I}")
        && !name.contains(['\'', '^'])
}

/// Whether the form of these sides shows that a name in them is the identity matrix.
pub fn is_identity(name: &str, sides: &[Expr]) -> bool {
    let is_inverse = |node: &Expr| {
        node.kind == Kind::Pow
            && node.parts[1].as_integer() == Some(-1)
            && node.parts[0].nodes().filter_map(name_of).any(is_capital)
    };
    let is_product =
        |side: &Expr| side.kind == Kind::Mul && side.symbols().iter().all(|own| is_capital(own));
    is_identity_letter(name)
        && (matches!(sides, [left, right] if is_product(left) && right.as_symbol() == Some(name) && !left.is_constant())
            || name.len() > 1 && name.starts_with('\\')
            || sides
                .iter()
                .flat_map(Expr::nodes)
                .any(|node| is_operation(&node.kind) || is_inverse(node)))
}

/// Whether it may hold of numbers and not of matrices.
pub fn may_not_commute(sides: &[Expr; 2], scope: &Scope) -> bool {
    let nodes = || sides.iter().flat_map(Expr::nodes);
    let labels = || nodes().filter(|node| node.label().is_some() && node.parts.len() < 2);
    let is_matrix = |node: &&Expr| {
        name_of(node).is_some_and(|name| is_capital(name) && scope.is(Type::Array, name))
    };
    let multiplies =
        nodes().any(|node| matches!(node.kind, Kind::Mul | Kind::Pow) && node.symbols().len() > 1);
    let symbols: BTreeSet<&str> = sides.iter().flat_map(Expr::symbols).collect();
    let looks_so = symbols.len() > 1
        && symbols.iter().all(|name| is_capital(name))
        && !nodes().any(|node| node.kind == Kind::Div || super::is_moment(node));
    nodes().any(|node| is_operation(&node.kind))
        || multiplies && (looks_so || BTreeSet::from_iter(labels().filter(is_matrix)).len() > 1)
}

pub fn lower(both: &Expr, arrays: Arrays, scope: &Scope) -> Result<Expr> {
    let is_identity = |name: &str| {
        let has_matrix = || {
            both.nodes()
                .filter_map(name_of)
                .any(|own| is_capital(own) && scope.is(Type::Array, own))
        };
        is_identity(name, &both.parts) || is_identity_letter(name) && has_matrix()
    };
    if arrays == Arrays::Numbers && !is_written_out(both) {
        return Ok(as_numbers(both, &is_identity));
    }
    let written = both
        .nodes()
        .filter(|node| node.kind == Kind::Call("matrix"));
    let size = written
        .map(|node| node.parts.len().max(node.parts[0].parts.len()))
        .max();
    let mut shapes = Shapes {
        known: BTreeMap::new(),
        numbers: BTreeSet::new(),
        size: size.unwrap_or(SIZE - usize::from(arrays == Arrays::Even)),
        symmetric: BTreeSet::new(),
        is_identity: &is_identity,
    };
    shapes.find_numbers(both, false);
    let transposed: BTreeSet<&str> = both
        .nodes()
        .filter(|node| node.kind == Kind::Call("transpose"))
        .flat_map(Expr::nodes)
        .filter_map(name_of)
        .collect();
    for node in both
        .nodes()
        .filter(|node| !is_opaque(node) && !is_weight(node))
    {
        let is_entry = matches!(node.kind, Kind::Unknown(_, 2..));
        // Such as the exponential of a matrix.
        if !is_entry
            && name_of(node).is_some_and(|name| {
                shapes.numbers.contains(name) && is_capital(name) && scope.is(Type::Array, name)
            })
        {
            return Err(UNCLEAR.into());
        }
        let Some(name) = name_of(node)
            .filter(|name| !shapes.numbers.contains(name) && !is_entry && !name.starts_with("ω'"))
        else {
            continue;
        };
        if is_capital(name) && (size.is_none() || scope.is(Type::Array, name) || is_identity(name))
        {
            shapes.known.insert(name, Shape::Matrix);
            let is_symmetric = arrays == Arrays::Symmetric
                && !transposed.contains(name)
                && !scope.is(Type::Transposed, name);
            shapes.symmetric.extend(is_symmetric.then_some(name));
        } else if letter_of(name).contains("\\mathbf")
            || transposed.contains(name) && scope.is(Type::Array, name)
        {
            shapes.known.insert(name, Shape::Column);
        }
    }
    for _ in 0..8 {
        let count = shapes.known.len();
        shapes.infer(both);
        if shapes.known.len() == count {
            break;
        }
    }
    shapes.of(&Kind::Add.of(both.parts.clone()))?;
    both.try_map(|side| shapes.lowered(side))
}

fn as_numbers(expr: &Expr, is_identity: &impl Fn(&str) -> bool) -> Expr {
    if expr.label().is_some() && name_of(expr).is_some_and(is_identity) {
        return integer(1);
    }
    let mut expr = expr.map(|part| as_numbers(part, is_identity));
    match expr.kind {
        Kind::Call("norm") => call("abs", expr.parts.remove(0)),
        _ if is_operation(&expr.kind) => joined(Kind::Mul, expr.parts),
        _ => expr,
    }
}

struct Shapes<'a> {
    known: BTreeMap<&'a str, Shape>,
    /// These stand where only a number can.
    numbers: BTreeSet<&'a str>,
    symmetric: BTreeSet<&'a str>,
    size: usize,
    is_identity: &'a dyn Fn(&str) -> bool,
}

impl<'a> Shapes<'a> {
    fn find_numbers(&mut self, expr: &'a Expr, is_number: bool) {
        self.numbers.extend(name_of(expr).filter(|_| is_number));
        let has_array = expr.has(is_operation);
        for (at, part) in expr.parts.iter().enumerate() {
            let is_number = match &expr.kind {
                Kind::Div | Kind::Pow if at == 1 => !part.has(is_operation),
                Kind::Pow => {
                    is_number
                        || !has_array
                            && expr.parts[1].as_integer().is_none()
                            && !name_of(part).is_some_and(is_capital)
                }
                Kind::Over(..) => at < 2 || is_number,
                Kind::Unknown(_, indexes) | Kind::Derived(_, indexes) => at < *indexes,
                Kind::List => true,
                Kind::Call(_) => !has_array && expr.kind != Kind::Call("link"),
                _ => is_number,
            };
            self.find_numbers(part, is_number);
        }
    }

    /// Makes a vector of the last free letter of each term.
    fn promote(&mut self, expr: &'a Expr) {
        match (&expr.kind, name_of(expr)) {
            _ if self.of(expr).is_ok_and(|shape| shape != Shape::Number) || is_weight(expr) => {}
            (_, Some(name)) if !self.numbers.contains(name) => {
                self.known.entry(name).or_insert(Shape::Column);
            }
            (Kind::Add, _) => expr.parts.iter().for_each(|term| self.promote(term)),
            (Kind::Neg | Kind::Div, _) => self.promote(&expr.parts[0]),
            (Kind::Mul | Kind::Over(..), _) => self.promote(&expr.parts[expr.parts.len() - 1]),
            _ => {}
        }
    }

    /// Finds the letters that must be vectors for the shapes to fit.
    fn infer(&mut self, expr: &'a Expr) {
        expr.parts.iter().for_each(|part| self.infer(part));
        let shapes: Vec<Option<Shape>> = expr.parts.iter().map(|part| self.of(part).ok()).collect();
        match expr.kind {
            Kind::Call("transpose" | "norm" | "dot") => {
                expr.parts.iter().for_each(|part| self.promote(part))
            }
            Kind::Add | Kind::Call("link") if shapes.contains(&Some(Shape::Column)) => {
                expr.parts.iter().for_each(|part| self.promote(part))
            }
            Kind::Mul
                if shapes
                    .iter()
                    .rev()
                    .flatten()
                    .find(|shape| **shape != Shape::Number)
                    .is_some_and(|shape| *shape != Shape::Column) =>
            {
                self.promote(&expr.parts[expr.parts.len() - 1]);
            }
            _ => {}
        }
    }

    fn of(&self, expr: &Expr) -> Result<Shape> {
        use Shape::{Column, Matrix, Number, Row};
        if let Some(name) = name_of(expr) {
            return Ok(self.known.get(name).copied().unwrap_or(Number));
        }
        if expr.kind == Kind::Call("matrix") {
            return Ok(match (expr.parts.len(), expr.parts[0].parts.len()) {
                (_, 1) => Column,
                (1, _) => Row,
                _ => Matrix,
            });
        }
        let shapes = expr
            .parts
            .iter()
            .map(|part| self.of(part))
            .collect::<Result<Vec<_>>>()?;
        Ok(match (&expr.kind, &shapes[..]) {
            _ if shapes.iter().all(|shape| *shape == Number) => Number,
            (Kind::Call("transpose"), [Column]) => Row,
            (Kind::Call("transpose"), [Row]) => Column,
            (Kind::Call("det" | "trace"), [Matrix])
            | (Kind::Call("norm"), [Column])
            | (Kind::Call("dot"), [Column, Column]) => Number,
            (Kind::Neg | Kind::Call("transpose"), [own])
            | (Kind::Div, [own, Number])
            | (Kind::Pow, [own @ Matrix, Number])
            | (Kind::Over(BigOperator::Sum, _), [Number, Number, own]) => *own,
            (Kind::Add, _) => {
                let terms = expr
                    .parts
                    .iter()
                    .zip(&shapes)
                    .filter(|(term, _)| term.as_integer() != Some(0));
                let shapes: Vec<Shape> = terms.map(|(_, shape)| *shape).collect();
                shapes
                    .iter()
                    .all(|shape| *shape == shapes[0])
                    .then_some(shapes[0])
                    .ok_or(MISFIT)?
            }
            (Kind::Mul, _) => {
                shapes
                    .iter()
                    .try_fold(Number, |left, &right| match (left, right) {
                        (Number, own) | (own, Number) => Ok(own),
                        (Row, Column) => Ok(Number),
                        (Column, Row) | (Matrix, Matrix) => Ok(Matrix),
                        (Matrix, Column) => Ok(Column),
                        (Row, Matrix) => Ok(Row),
                        _ => Err(MISFIT),
                    })?
            }
            _ => return Err(UNCLEAR.into()),
        })
    }

    fn lowered(&self, expr: &Expr) -> Result<Expr> {
        let member = |name: &str, owner: Expr| Kind::Member(Name::new(name)).of([owner]);
        if let Some(name) = name_of(expr) {
            return self.with_entries(expr, name);
        }
        let mut node = expr.try_map(|part| self.lowered(part))?;
        if expr.kind == Kind::Call("matrix") {
            return Ok(builtin("matrix", [Kind::List.of(node.parts)]));
        }
        if !is_operation(&expr.kind) {
            return Ok(node);
        }
        let first = node.parts[0].clone();
        Ok(match &expr.kind {
            _ if self.of(&expr.parts[0])? == Shape::Number => return Err(UNCLEAR.into()),
            Kind::Call("det") => member("determinant", first),
            Kind::Call("norm") => call("sqrt", member("transpose", first.clone()) * first),
            Kind::Call("dot") => member("transpose", first) * node.parts.remove(1),
            Kind::Call(name) => member(name, first),
            _ => node,
        })
    }

    /// A function of a vector is tried as a function of one combination of its entries.
    fn with_entries(&self, atom: &Expr, name: &str) -> Result<Expr> {
        let grid = |rows: usize, columns: usize, entry: &dyn Fn(usize, usize) -> Expr| {
            let row = |i| Kind::List.of(Vec::from_iter((0..columns).map(|j| entry(i, j))));
            builtin(
                "matrix",
                [Kind::List.of(Vec::from_iter((0..rows).map(row)))],
            )
        };
        let mixer = |rows, columns| {
            grid(rows, columns, &|i, j| {
                integer((2 + 3 * i + 5 * j * j) as i64)
            })
        };
        let argument = |part: &Expr| -> Result<Expr> {
            let value = self.lowered(part)?;
            Ok(match self.of(part)? {
                Shape::Number => value,
                Shape::Column => mixer(1, self.size) * value,
                Shape::Row => value * mixer(self.size, 1),
                Shape::Matrix => mixer(1, self.size) * value * mixer(self.size, 1),
            })
        };
        let parts = atom
            .parts
            .iter()
            .map(argument)
            .collect::<Result<Vec<_>>>()?;
        let entry = |i: usize, j: usize| {
            let (i, j) = if self.symmetric.contains(name) {
                (i.min(j), i.max(j))
            } else {
                (i, j)
            };
            let name = format!("{name}[{},{}]", i + 1, j + 1);
            match atom.kind {
                Kind::Unknown(_, indexes) => Kind::Unknown(name, indexes),
                Kind::Derived(_, indexes) => Kind::Derived(name, indexes),
                _ => Kind::Symbol(name),
            }
            .of(parts.clone())
        };
        Ok(match self.known.get(name) {
            None => atom.with_parts(parts.clone()),
            Some(Shape::Matrix) if (self.is_identity)(name) => {
                builtin("identity", [integer(self.size as i64)])
            }
            Some(Shape::Matrix) => grid(self.size, self.size, &entry),
            Some(_) => grid(self.size, 1, &entry),
        })
    }
}
