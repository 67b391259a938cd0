//! Judges `A \le B` and its kin.
//!
//! Points cannot show that an inequality between expressions holds, since it may fail on a short
//! stretch. So only one between numbers is confirmed.

use super::comparison::Comparer;
use super::evaluation::Point;
use super::objections::{self, CONTEXTUAL};
use super::readings::Versions;
use super::trial::Trial;
use super::{Decision, Link, not_numbers};
use crate::audit::algebra::arrays::is_written_out;
use crate::audit::model::atoms::{Atom, Atoms};
use crate::budget::Budget;
use crate::expression::{Expr, Kind, Relation, Result};
use crate::number::Complex;

const POINTS: u64 = 40;
const FEWEST: usize = 12;

pub fn judge(link: &Link, versions: &Versions, budget: &Budget) -> Result<Decision> {
    let relation = match &*link.relation().text {
        "<" => Relation::Less,
        ">" => Relation::Greater,
        "\\le" => Relation::AtMost,
        "\\ge" => Relation::AtLeast,
        _ => return Err(CONTEXTUAL.into()),
    };
    let sides = versions.plain();
    let atoms = Atoms::of(sides);
    let is_announced = link.is_announced();
    let is_numerical = atoms.len() == 0;
    let is_plain = |atom: &Atom| atom.is_shared() && atom.node.parts.is_empty();
    let is_worked_out = |side: &Expr| !side.unsigned().parts.is_empty();
    let has_constant = sides
        .iter()
        .any(|side| side.has(|kind| matches!(kind, Kind::E | Kind::Pi | Kind::Infinity)));
    if !sides.iter().any(is_worked_out)
        || !atoms.iter().all(is_plain)
        || !(is_announced || is_numerical && !has_constant)
        || sides.iter().any(is_written_out)
        || !versions.is_complete
    {
        return Err(CONTEXTUAL.into());
    }
    let comparer = Comparer::new(link, sides, budget);
    let mut wrong = None;
    for version in &versions.all {
        let trial = comparer.trial(&version.sides)?;
        match outcomes(&trial, relation, budget) {
            (1.., None) if is_numerical && version.reading == Default::default() => {
                return Ok(Decision::holds(
                    "the numbers are in that order".into(),
                    trial.ordered_check(&[], relation),
                ));
            }
            (0, Some((point, values, count))) if is_numerical || count >= FEWEST => {
                wrong = wrong.or(Some((
                    trial.ordered_check(std::slice::from_ref(&point), relation),
                    point,
                    values,
                )));
            }
            _ => return Err(CONTEXTUAL.into()),
        }
    }
    if let Some(objection) =
        objections::objection(link, false, false).or(not_numbers::type_objection(link, sides))
    {
        return Err(objection.into());
    }
    let (check, point, values) = wrong.ok_or(CONTEXTUAL)?;
    let reason = if is_numerical {
        "the numbers are not in that order"
    } else {
        "it is false at every point tried"
    };
    Ok(Decision::fails(reason.into(), &point, &values, check, None))
}

/// At how many points it is true; and the first at which it is false, with how many those are.
fn outcomes(
    trial: &Trial,
    relation: Relation,
    budget: &Budget,
) -> (usize, Option<(Point, [Complex; 2], usize)>) {
    let (mut right, mut wrong) = (0, None);
    let simple = (0..2).filter_map(|index| trial.space.simple_point(index, budget));
    for point in simple.chain((0..POINTS).filter_map(|index| trial.space.point(index, budget))) {
        let Some(values) = trial
            .values(&point)
            .filter(|values| values.iter().all(|value| value.im().is_zero()))
        else {
            continue;
        };
        match values[0].re().order(values[1].re()) {
            Some(order) if relation.holds()[(order as i8 + 1) as usize] => right += 1,
            Some(_) => wrong.get_or_insert((point, values, 0)).2 += 1,
            None => {}
        }
    }
    (right, wrong)
}
