//! Judges a link whose sides are plain numbers.

use super::comparison::Comparer;
use super::evaluation::{Point, Program, are_equal};
use super::printed_number::{PrintedNumber, significant_digits, ten_to};
use super::readings::{Version, Versions};
use super::repair::Search;
use super::symbolic::{AMBIGUOUS, assumptions};
use super::trial::{TOO_COSTLY, Trial};
use super::{Decision, Link, objections};
use crate::audit::algebra::stand_ins;
use crate::audit::report::{Check, Repair};
use crate::audit::text::cues;
use crate::budget::Budget;
use crate::expression::{Expr, Kind, Result, symbol};
use crate::number::{Literal, Number, Truth};
use crate::tex::read::notation::Choice;
use crate::tex::token::spell;

const NO_VALUE: &str = "a side has no value that can be computed";
const UNSETTLED: &str = "the error bounds do not settle it";
const ROUGH: &str = "it is an approximation whose precision is not stated";

pub fn judge(link: &Link, versions: &Versions, budget: &Budget) -> Result<Decision> {
    let comparer = Comparer::new(link, versions.plain(), budget);
    let mut first = None;
    for version in versions
        .all
        .iter()
        .filter(|version| version.sides.iter().all(Expr::is_constant))
    {
        let numeric = NumericLink::of(&comparer, version);
        match numeric
            .as_ref()
            .map_err(Clone::clone)
            .and_then(NumericLink::confirm)
        {
            Ok(Some(_)) if version.reading.is_unlikely() => return Err(AMBIGUOUS.into()),
            Ok(Some(decision)) => return Ok(decision),
            Ok(None) => first = first.or(Some(numeric)),
            // It may be right in this reading.
            Err(reason)
                if numeric.is_ok()
                    && ![Choice::PointMultiplies, Choice::PointGroups, Choice::Tag]
                        .into_iter()
                        .any(|choice| version.reading.has(choice)) =>
            {
                first = Some(Err(reason))
            }
            Err(reason) => first = first.or(Some(Err(reason))),
        }
    }
    let numeric = first.ok_or(NO_VALUE)??;
    if budget.is_spent() {
        return Err(TOO_COSTLY.into());
    }
    if let Some(objection) =
        objections::objection(link, true, false).or_else(|| numeric.doubt(versions))
    {
        return Err(objection.into());
    }
    let search = Search {
        comparer: &comparer,
        version: numeric.version,
        prepare: &|sides| Some(sides.clone()),
        allows: |_| true,
    };
    let edit = || Some(search.find(&numeric.trial, &[Point::new()])?.repair);
    let repair = if numeric.trial.is_guess {
        Some(edit().ok_or("the pattern behind the dots is not clear")?)
    } else if numeric.relative_gap() > 0.8 && numeric.is_rounded() {
        // The slip is more likely in a power of ten than in the digits.
        edit().or_else(|| numeric.corrected())
    } else {
        numeric.corrected().or_else(edit)
    };
    let reason = match &numeric.printed {
        Some((_, printed)) if printed.is_decimal || numeric.is_approximation() => {
            "the value does not round to the printed digits"
        }
        _ => "the sides are different numbers",
    };
    let values = numeric.values.clone().map(Into::into);
    Ok(Decision::fails(
        reason.into(),
        &Point::new(),
        &values,
        numeric.check(numeric.is_rounded()),
        repair,
    ))
}

pub fn is_decimal(kind: &Kind) -> bool {
    matches!(kind, Kind::Number(digits) if digits.contains('.'))
}

/// A link in one reading, with the values of its sides.
pub struct NumericLink<'a> {
    pub link: &'a Link<'a>,
    pub version: &'a Version,
    trial: Trial<'a>,
    pub values: [Number; 2],
    /// The side that is one printed number. Of two, it is the coarser.
    printed: Option<(usize, PrintedNumber)>,
    budget: &'a Budget,
}

impl<'a> NumericLink<'a> {
    fn of(comparer: &'a Comparer<'a>, version: &'a Version) -> Result<Self> {
        let Comparer { link, budget, .. } = *comparer;
        let trial = comparer.trial(&version.sides)?;
        let values = trial
            .values(&Point::new())
            .ok_or(NO_VALUE)?
            .map(|value| value.re().clone());
        let printed = [0, 1].into_iter().filter_map(|at| {
            Some((
                at,
                PrintedNumber::of(&version.sides[at], link.tokens()[at])?,
            ))
        });
        let printed = printed.max_by_key(|(_, printed)| {
            (
                printed.is_decimal || link.relation().is("\\approx"),
                printed.literal.place,
            )
        });
        Ok(Self {
            link,
            version,
            trial,
            values,
            printed,
            budget,
        })
    }

    pub fn is_approximation(&self) -> bool {
        self.link.relation().is("\\approx")
    }

    pub fn is_rounded(&self) -> bool {
        self.printed
            .as_ref()
            .is_some_and(|(_, printed)| printed.is_decimal || self.is_approximation())
    }

    pub fn relative_gap(&self) -> f64 {
        let [left, right] = self.values.each_ref().map(Number::value);
        (left - right).abs() / left.abs().max(right.abs())
    }

    fn check(&self, is_rounded: bool) -> Check {
        match self.printed.as_ref().filter(|_| is_rounded) {
            Some((at, printed)) => self.trial.rounded_check(1 - at, printed),
            None => self.trial.check(&[]),
        }
    }

    /// `None` if the sides differ by more than any rounding explains.
    fn confirm(&self) -> Result<Option<Decision>> {
        let holds = |reason: &str, is_rounded| {
            Ok(Some(Decision::holds(
                format!("{reason}{}", assumptions(self.version, [])),
                self.check(is_rounded),
            )))
        };
        let [left, right] = self.values.clone().map(Into::into);
        let is_equal = are_equal(&left, &right);
        if is_equal == Some(true) {
            let is_exact = self.values.iter().all(Number::is_exact);
            return holds(
                if is_exact {
                    "the sides are the same number"
                } else {
                    "the sides agree within their error bounds"
                },
                false,
            );
        }
        let gap = self.relative_gap();
        match &self.printed {
            Some((at, printed)) if self.is_rounded() => {
                let value = &self.values[1 - at];
                let is_vague = !printed.is_decimal
                    && (printed.significant_digits() < 3 && gap < 0.1
                        || ((value - &printed.literal.value).abs() - printed.unit()).is_negative());
                match printed.literal.is_rounding_of(value) {
                    Truth::True if gap < 0.12 || self.is_approximation() => {
                        return holds("the value rounds to the printed digits", true);
                    }
                    Truth::True => return Err(ROUGH.into()),
                    Truth::False if printed.is_truncation_of(value) => {
                        return Err("its last digit is cut off, and not rounded".into());
                    }
                    // In `1.414 \approx 7/5`, it is the other side that approximates.
                    Truth::False if is_vague || *at == 0 && self.is_approximation() => {
                        return Err(ROUGH.into());
                    }
                    Truth::False => {}
                    _ => return Err(UNSETTLED.into()),
                }
            }
            _ if self.is_approximation() => return Err(ROUGH.into()),
            // As in `100/0.03 + 5 = 3333 + 5`.
            None if gap < 0.001 && self.version.sides[0].has(is_decimal) => {
                return Err(ROUGH.into());
            }
            // As in `61.3 \times 70 = 4300`.
            Some((at, printed))
                if self.version.sides[1 - at].has(is_decimal)
                    && printed.code.ends_with('0')
                    && gap < 0.01 =>
            {
                return Err(ROUGH.into());
            }
            Some((at, _))
                if !self.values[1 - at].is_integer()
                    && (&self.values[0] - &self.values[1]).value().abs() < 1.0
                    && (gap < 0.02
                        || gap < 0.1 && self.version.sides[1 - at].has(is_decimal)
                        || self.version.sides[1 - at].kind == Kind::Div
                            && self.values[1 - at].floor().equals(&self.values[*at])
                                == Truth::True
                            && self.version.sides[1 - at]
                                .parts
                                .iter()
                                .all(|part| part.as_integer().is_some())
                        || self.may_have_unit()
                        || cues::speaks_of_remainders(&self.link.chain().trail)) =>
            {
                return Err("it may be rounded to a whole number".into());
            }
            _ => {}
        }
        if is_equal.is_none() {
            return Err(UNSETTLED.into());
        }
        if self.may_come_from_rounded_inputs() {
            return Err("the gap may come from the rounding of the decimals in it".into());
        }
        Ok(None)
    }

    /// Whether the sides can meet if each decimal stands for any number that rounds to it.
    fn may_come_from_rounded_inputs(&self) -> bool {
        fn with_rounding_errors(expr: &Expr, fewest: usize, point: &mut Point) -> Expr {
            if let Kind::Number(digits) = &expr.kind
                && digits.contains('.')
                && significant_digits(digits) >= fewest
                && let Ok(literal) = Literal::parse(digits)
            {
                let name = format!("x_{}", point.len());
                let error = Number::approximate(0.0, ten_to(literal.place).value() / 2.0);
                point.push((name.clone(), literal.value + error));
                return symbol(&name);
            }
            expr.map(|part| with_rounding_errors(part, fewest, point))
        }
        let is_exact = self.values.iter().all(Number::is_exact)
            && self.printed.is_some()
            && !self.is_approximation()
            && !may_reuse_a_rounding(self.link);
        let mut point = Point::new();
        let mut sides = self.trial.sides.clone();
        for at in (0..2).filter(|&at| self.printed.as_ref().is_none_or(|(own, _)| *own != at)) {
            let fewest = match &self.printed {
                // Each term of the result may have been rounded.
                None if at == 1 => 1,
                _ if is_exact => 3,
                _ => 2,
            };
            sides[at] = with_rounding_errors(&sides[at], fewest, &mut point);
        }
        let slack = self.printed.as_ref().map_or(0.0, |(_, printed)| {
            ten_to(printed.literal.place).value() / 2.0
        });
        !point.is_empty()
            && Program::of(&sides, self.budget)
                .and_then(|program| program.run(&point, self.budget))
                .is_some_and(|values| {
                    (values[0].re() + Number::approximate(0.0, slack))
                        .order(values[1].re())
                        .is_none()
                })
    }

    /// The link with the right value in the place of the printed one.
    fn corrected(&self) -> Option<Repair> {
        let tokens = self.link.tokens();
        let is_fraction = |side: &Expr| {
            side.unsigned().kind == Kind::Div
                && side
                    .unsigned()
                    .parts
                    .iter()
                    .all(|part| part.as_integer().is_some())
        };
        let at = self
            .printed
            .as_ref()
            .map(|(at, _)| *at)
            .or(is_fraction(&self.version.sides[1]).then_some(1))?;
        let (value, other) = (
            &self.values[1 - at],
            stand_ins::as_code(&self.trial.sides[1 - at]),
        );
        let (tex, test) = match &self.printed {
            Some((_, printed)) if self.is_rounded() => {
                (printed.corrected(tokens[at], value)?, None)
            }
            _ => {
                let exact = value.exact().filter(|exact| exact.len() <= 40)?;
                let (sign, size) = exact.split_at(usize::from(exact.starts_with('-')));
                let tex = size
                    .split_once('/')
                    .map_or(exact.clone(), |(above, below)| {
                        format!("{sign}\\frac{{{above}}}{{{below}}}")
                    });
                (
                    tex,
                    (other.replace(' ', "") != exact).then(|| format!("{other} == {exact}")),
                )
            }
        };
        let mut sides = tokens.map(spell);
        sides[at] = tex;
        Some(Repair {
            sides,
            check: Some(Check {
                test,
                ..self.trial.check(&[])
            }),
        })
    }
}

/// Whether a decimal in the link was worked out just before it, and so may have been rounded.
fn may_reuse_a_rounding(link: &Link) -> bool {
    let chains = &link.paper.chains[link.at.saturating_sub(6)..link.at];
    let results = chains
        .iter()
        .filter(|chain| chain.relations.len() > 1 || chain.sides[0].len() > 1);
    let mut results = results.filter_map(|chain| chain.sides.last()?.first());
    let follows_a_number = link.index > 0
        && link.tree().sides[link.index - 1]
            .as_ref()
            .is_ok_and(Expr::is_constant);
    follows_a_number
        || results.any(|result| {
            result.is_number()
                && link.tokens()[0]
                    .iter()
                    .any(|token| token.text == result.text)
        })
}
