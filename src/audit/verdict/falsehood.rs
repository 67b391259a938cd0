//! Sides that differ, with a point that shows it.

use super::comparison::Comparer;
use super::evaluation::{Point, are_equal};
use super::numerical::is_decimal;
use super::trial::{Sample, Trial};
use crate::audit::text::cues;
use crate::expression::{BigOperator, Expr, Kind};
use crate::number::Complex;

/// The largest relative gap that is put down to rounding.
const ROUNDING: f64 = 0.02;

pub struct Falsehood<'a> {
    pub trial: Trial<'a>,
    pub sample: Sample,
    pub point: Point,
    pub values: [Complex; 2],
}

impl<'a> Falsehood<'a> {
    /// `None` if the sides agree so often that the link may only need a condition.
    pub fn of(comparer: &'a Comparer, sides: &[Expr; 2], is_step: bool) -> Option<Self> {
        let (trial, chain) = (comparer.trial(sides).ok()?, comparer.link.chain());
        let sample = trial.sample();
        let (agreeing, differing) = (
            sample.agreeing.len() + sample.unsettled,
            sample.differing.len(),
        );
        let speaks_of_parity =
            cues::speaks_of_symmetry(&chain.preamble) || cues::speaks_of_symmetry(&chain.trail);
        let is_finite = sides
            .iter()
            .any(|side| side.has(|kind| matches!(kind, Kind::Over(BigOperator::Sum, _))))
            || comparer.link.modulus().is_some();
        let has_limit = sides
            .iter()
            .flat_map(Expr::nodes)
            .any(|node| node.calls_builtin("limit"));
        let is_often = match (sides[1].is_constant() && is_finite, is_finite || is_step) {
            (true, _) => true,
            (_, true) => agreeing > 3 * differing,
            _ => 2 * agreeing > differing,
        };
        if agreeing > 0 && (is_often || has_limit || trial.has_branches() || speaks_of_parity)
            || trial.has_branches() && trial.agrees_for_some_signs()
        {
            return None;
        }
        // An index can be shifted under a limit, and the model does not know that.
        (!trial.is_partial || !has_limit).then_some(())?;
        let (point, values) = trial.counterexample(sample.differing.first()?)?;
        Some(Self {
            trial,
            sample,
            point,
            values,
        })
    }

    /// Whether it has decimals whose rounding may be all that is wrong, as before a unit.
    pub fn may_be_rounded(&self) -> bool {
        let [left, right] = self.values.each_ref().map(|value| value.re().value());
        self.trial.sides.iter().any(|side| side.has(is_decimal))
            && (left - right).abs() < ROUNDING * left.abs().max(right.abs())
    }

    pub fn differs_by_a_constant(&self) -> bool {
        let gaps = self
            .sample
            .differing
            .iter()
            .take(5)
            .filter_map(|point| self.trial.values(point));
        let gaps: Vec<_> = gaps.map(|[left, right]| &left - &right).collect();
        gaps.len() > 3
            && gaps
                .windows(2)
                .all(|pair| are_equal(&pair[0], &pair[1]) == Some(true))
    }
}
