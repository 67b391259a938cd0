//! Tries two sides at many points.

use super::conditions::Conditions;
use super::evaluation::{Point, Program, are_equal, telling_pair};
use super::points::Space;
use super::printed_number::PrintedNumber;
use crate::audit::algebra::Model;
use crate::audit::algebra::lower::{Lowered, lower, with_plain_symbols};
use crate::audit::algebra::stand_ins;
use crate::audit::report::Check;
use crate::budget::Budget;
use crate::expression::{BigOperator, Expr, Kind, Relation, Result, code, integer, symbol};
use crate::number::Complex;
use crate::tex::read::lenient::{SIGN, is_weight};
use std::cell::Cell;

pub const TOO_COSTLY: &str = "it takes too much work to evaluate";
/// The points that are wanted, the fewest that will do, and the most that are drawn.
const WANTED: usize = 24;
const FEWEST: usize = 6;
const DRAWN: u64 = 64;
/// If none of so many points gives both sides a value, no more are drawn.
const MOST_WITHOUT_VALUE: u64 = 12;
/// In steps: what a value may always take.
const CHEAP: u64 = 40_000;
const STEPS_OF_A_NODE: u64 = 100;

pub struct Trial<'a> {
    /// As they are run.
    pub sides: [Expr; 2],
    /// Its dots were read in one way where there may be others.
    pub is_guess: bool,
    /// Its sides may differ in this model alone.
    pub is_partial: bool,
    pub space: Space,
    model: Model<'a>,
    program: Program,
    /// The most steps that the values at one point have taken.
    costliest: Cell<u64>,
    conditions: &'a Conditions,
    budget: &'a Budget,
}

/// The points at which both sides had a value.
#[derive(Default)]
pub struct Sample {
    pub agreeing: Vec<Point>,
    pub differing: Vec<Point>,
    /// How many others there were, at which the error bounds did not tell.
    pub unsettled: usize,
    pub is_approximate: bool,
    pub has_nonzero: bool,
}

/// A point at which the sides differ, with their values.
pub struct Witness {
    point: Point,
    /// The entries of each side.
    values: Vec<Vec<Complex>>,
}

pub enum Outcome {
    Agrees(Sample),
    Differs,
    Unknown,
}

impl<'a> Trial<'a> {
    pub fn of(
        sides: &[Expr; 2],
        model: Model<'a>,
        conditions: &'a Conditions,
        budget: &'a Budget,
    ) -> Result<Self> {
        let lowered = lower(sides, &model, &mut |a, b| are_same(a, b, model, budget))?;
        Self::of_lowered(lowered, model, conditions, budget)
    }

    fn of_lowered(
        lowered: Lowered,
        model: Model<'a>,
        conditions: &'a Conditions,
        budget: &'a Budget,
    ) -> Result<Self> {
        let Lowered {
            sides,
            is_guess,
            is_partial,
        } = lowered;
        budget.afford(STEPS_OF_A_NODE * (sides[0].size() + sides[1].size()) as u64);
        let program = Program::of(&sides, budget).ok_or(TOO_COSTLY)?;
        let space = Space::of(&sides, conditions, budget);
        Ok(Self {
            sides,
            is_guess,
            is_partial,
            model,
            space,
            program,
            costliest: Cell::new(0),
            conditions,
            budget,
        })
    }

    fn has(&self, wanted: impl Fn(&Expr) -> bool) -> bool {
        self.sides.iter().flat_map(Expr::nodes).any(wanted)
    }

    /// Exact powers grow long in a series, and gain nothing, since its sum is approximate.
    fn prepared(&self, mut point: Point) -> Point {
        if self.has(|node| {
            matches!(node.kind, Kind::Over(BigOperator::Sum, _))
                && node.parts[1].kind == Kind::Infinity
        }) {
            for (_, value) in point.iter_mut().filter(|(_, value)| !value.is_integer()) {
                *value = value.to_approximate();
            }
        }
        point
    }

    /// Of matrices, the entries that tell most.
    pub fn values(&self, point: &Point) -> Option<[Complex; 2]> {
        let values = self.witness(point)?.values;
        telling_pair(&values[0], &values[1])
    }

    pub fn witness(&self, point: &Point) -> Option<Witness> {
        let point = self.prepared(point.clone());
        let left = self.budget.work_left();
        let values = self.program.run_entries(&point, self.budget)?;
        // What costs far more than a value that is known mostly has none, as a series that diverges.
        let cost = left - self.budget.work_left();
        self.costliest.update(|most| most.max(cost));
        self.program
            .most_steps
            .set(4 * self.costliest.get() + CHEAP);
        Some(Witness { values, point })
    }

    /// Whether the sides of an edited link agree where those of this one differ. That spares nearly
    /// every edit a trial of its own.
    pub fn may_be_mended_by(&self, sides: &[Expr; 2], witnesses: &[Witness]) -> bool {
        let agrees = || {
            let lowered = lower(sides, &self.model, &mut |a, b| {
                are_same(a, b, self.model, self.budget)
            })
            .ok()?;
            let changed = |at: usize| {
                (lowered.sides[at] != self.sides[at])
                    .then(|| self.program.resolve(&lowered.sides[at], self.budget))
            };
            let codes = [0, 1].map(changed);
            let at_witness = |witness: &Witness| {
                let [left, right] = [0, 1].map(|at| match &codes[at] {
                    Some(code) => self
                        .program
                        .entries(code.as_ref()?, &witness.point, self.budget),
                    None => Some(witness.values[at].clone()),
                });
                let [left, right] = telling_pair(&left?, &right?)?;
                are_equal(&left, &right)
            };
            // An edit that turns `a_n`, a symbol, into a term of a sequence changes both sides.
            witnesses
                .iter()
                .take(if self.is_costly() { 1 } else { witnesses.len() })
                .find_map(at_witness)
                .or(Some(
                    codes.iter().all(Option::is_some) && !self.has(Expr::is_unknown),
                ))
        };
        agrees().unwrap_or(false)
    }

    /// Stops early once `is_enough` says so.
    fn count(&self, is_enough: impl Fn(&Sample) -> bool) -> Sample {
        let (mut sample, mut seen, mut wasted) = (Sample::default(), Vec::new(), 0);
        let is_slow = self.has(|node| {
            node.kind == Kind::Apply
                || matches!(
                    node.kind,
                    Kind::Over(BigOperator::Integral, _) | Kind::Infinity
                )
        });
        // Remainders often agree by chance.
        let is_congruence = self.has(|node| node.kind == Kind::Remainder);
        let wanted = if is_congruence {
            DRAWN as usize
        } else if is_slow {
            WANTED / 3
        } else {
            WANTED
        };
        for index in 0..DRAWN {
            let decided = sample.agreeing.len() + sample.differing.len();
            if decided >= wanted
                || is_enough(&sample)
                || decided == 0 && (index >= MOST_WITHOUT_VALUE || wasted > 2)
                || self.budget.is_spent()
            {
                break;
            }
            let Some(point) = self.space.point(index, self.budget) else {
                continue;
            };
            let mark: Vec<u64> = point
                .iter()
                .map(|(_, value)| value.value().to_bits())
                .collect();
            if seen.contains(&mark) {
                continue;
            }
            seen.push(mark);
            let work = self.budget.work_left();
            let Some([left, right]) = self.values(&point) else {
                wasted += usize::from(work - self.budget.work_left() > 4 * CHEAP);
                continue;
            };
            match are_equal(&left, &right) {
                Some(true) => sample.agreeing.push(point),
                Some(false) => sample.differing.push(point),
                None => {
                    sample.unsettled += 1;
                    continue;
                }
            }
            sample.has_nonzero |= !left.re().contains_zero() || !left.im().contains_zero();
            sample.is_approximate |= [left.re(), left.im(), right.re(), right.im()]
                .iter()
                .any(|part| !part.is_exact());
        }
        sample
    }

    pub fn sample(&self) -> Sample {
        self.count(|_| false)
    }

    pub fn outcome(&self) -> Outcome {
        let sample = self.count(|sample| !sample.differing.is_empty());
        let fewest = match sample.agreeing.first() {
            Some(point) if point.iter().all(|(symbol, _)| symbol == SIGN) => 1 + point.len(),
            _ => FEWEST,
        };
        if !sample.differing.is_empty() || sample.agreeing.len() >= fewest && self.variant_differs()
        {
            Outcome::Differs
        } else if sample.agreeing.len() < fewest || self.budget.is_spent() {
            Outcome::Unknown
        } else {
            Outcome::Agrees(sample)
        }
    }

    /// The stand-in for an unknown is positive and falls, and `z` is tried as a real number. A link
    /// with a modulus or a root may hold for that reason alone.
    fn variant_differs(&self) -> bool {
        /// `sign` gives the factor of an unknown from its last part.
        fn signed(expr: &Expr, sign: &dyn Fn(&Expr) -> Expr) -> Expr {
            let node = expr.map(|part| signed(part, sign));
            match node
                .parts
                .last()
                .filter(|_| expr.is_unknown() && !is_weight(expr))
            {
                Some(last) => sign(last) * node,
                None => node,
            }
        }
        let negated = |side: &Expr| signed(side, &|_| integer(-1));
        let mixed = |side: &Expr| signed(side, &|last| last.clone() - integer(7) / integer(3));
        let complex =
            |side: &Expr| side.with("z", &(symbol("z") + Kind::Imaginary.of([]) * symbol("z'")));
        let differs = |change: &dyn Fn(&Expr) -> Expr| {
            let variant = Self::of_lowered(
                Lowered::exact(self.sides.each_ref().map(change)),
                self.model,
                self.conditions,
                self.budget,
            );
            variant.is_ok_and(|variant| {
                !variant
                    .count(|sample| !sample.differing.is_empty())
                    .differing
                    .is_empty()
            })
        };
        self.has(|node| branches(node) && node.has_unknown())
            && (differs(&negated) || differs(&mixed))
            || self.has(|node| node.kind == Kind::Call("abs") && node.mentions("z"))
                && differs(&complex)
    }

    /// Whether the sides may agree on one stretch and not on another.
    pub fn has_branches(&self) -> bool {
        self.has(|node| branches(node) && !node.is_constant())
    }

    /// Whether the sides agree once some of the symbols are negative.
    pub fn agrees_for_some_signs(&self) -> bool {
        let agrees = |mut point: Point, signs: u64| {
            let free = point
                .iter_mut()
                .filter(|(symbol, _)| !self.conditions.bounds(symbol));
            free.enumerate()
                .filter(|(at, _)| signs >> (at % 4) & 1 == 1)
                .for_each(|(_, (_, value))| *value = -value.clone());
            self.values(&point)
                .is_some_and(|[left, right]| are_equal(&left, &right) == Some(true))
        };
        (1..32).any(|signs| {
            self.space
                .point(signs / 16, self.budget)
                .is_some_and(|point| agrees(point, signs))
        })
    }

    /// Whether each value is a long computation, as that of an integral is.
    pub fn is_costly(&self) -> bool {
        self.costliest.get() > CHEAP
    }

    pub fn stand_in_note(&self) -> &'static str {
        if self.has(Expr::is_unknown) {
            ", for an arbitrary choice of what is not defined"
        } else {
            ""
        }
    }

    /// That the side at `at` rounds to a printed number.
    pub fn rounded_check(&self, at: usize, printed: &PrintedNumber) -> Check {
        let test = format!("{} ~ {}", stand_ins::as_code(&self.sides[at]), printed.code);
        Check {
            test: Some(test),
            ..self.check(&[])
        }
    }

    pub fn ordered_check(&self, points: &[Point], relation: Relation) -> Check {
        let [left, right] = self.sides.each_ref().map(stand_ins::as_code);
        Check {
            test: Some(format!("{left} {} {right}", relation.symbol())),
            ..self.check(points)
        }
    }

    /// A point at which the sides differ: a simple one, or else `known`.
    pub fn counterexample(&self, known: &Point) -> Option<(Point, [Complex; 2])> {
        let simple = (0..8).filter_map(|index| self.space.simple_point(index, self.budget));
        simple.chain([known.clone()]).find_map(|point| {
            let values = self.values(&point)?;
            (are_equal(&values[0], &values[1]) == Some(false)).then_some((point, values))
        })
    }

    /// The trial at these points, in the cell language.
    pub fn check(&self, points: &[Point]) -> Check {
        let [left, right] = self.sides.each_ref().map(stand_ins::as_code);
        let case =
            |point: &Point| {
                let values = point.iter().zip(self.prepared(point.clone())).map(
                    |((_, exact), (_, used))| {
                        let exact = exact.exact().unwrap_or_default();
                        if used.is_exact() {
                            exact
                        } else {
                            format!("approximate({exact})")
                        }
                    },
                );
                values.collect()
            };
        Check {
            definitions: stand_ins::definitions(&self.sides)
                .iter()
                .map(|own| code(own) + "\n")
                .collect(),
            names: points
                .iter()
                .take(1)
                .flatten()
                .map(|(symbol, _)| stand_ins::name(symbol))
                .collect(),
            cases: points.iter().map(case).collect(),
            test: (left != right).then(|| format!("{left} == {right}")),
        }
    }
}

fn branches(node: &Expr) -> bool {
    match node.kind {
        Kind::Call(name) => matches!(
            name,
            "abs" | "min" | "max" | "floor" | "ceil" | "sqrt" | "asin" | "acos" | "atan"
        ),
        Kind::Pow => !node.parts[0].is_constant() && node.parts[1].has(|kind| *kind == Kind::Div),
        _ => false,
    }
}

/// Whether two terms of a pattern are equal at a few points.
fn are_same(a: &Expr, b: &Expr, model: Model, budget: &Budget) -> bool {
    if !budget.afford(STEPS_OF_A_NODE) {
        return false;
    }
    let both = with_plain_symbols(&Kind::Add.of([a.clone(), b.clone()]));
    let (sides, conditions) = (
        [0, 1].map(|at| both.parts[at].clone()),
        Conditions::default(),
    );
    Trial::of_lowered(Lowered::exact(sides), model, &conditions, budget).is_ok_and(|trial| {
        let sample =
            trial.count(|sample| sample.agreeing.len() == 3 || !sample.differing.is_empty());
        sample.differing.is_empty() && !sample.agreeing.is_empty()
    })
}
