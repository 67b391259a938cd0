//! Looks for one small edit that makes a link hold.

use super::coincidence::pointless_parts;
use super::comparison::{Comparer, Comparison};
use super::evaluation::Point;
use super::readings::{Version, read};
use super::trial::{Trial, Witness};
use crate::audit::algebra::is_moment;
use crate::audit::model::atoms::{Atom, Atoms};
use crate::audit::report::Repair;
use crate::expression::{Expr, Kind};
use crate::tex::edits::{Edit, Slip, edits};
use crate::tex::token::spell;

/// An edit that has no value at any of so many points is given up.
const WITNESSES: usize = 3;

pub struct Search<'a> {
    pub comparer: &'a Comparer<'a>,
    pub version: &'a Version,
    /// From the link's sides to those that must agree, as when facts are put in.
    pub prepare: &'a dyn Fn(&[Expr; 2]) -> Option<[Expr; 2]>,
    /// The kinds of edit to try.
    pub allows: fn(Slip) -> bool,
}

pub struct Mended {
    pub sides: [Expr; 2],
    pub slip: Slip,
    pub repair: Repair,
}

impl Search<'_> {
    /// The right side, which was worked out. But in `A = B = C`, `B` is the suspect if `A` is `C`.
    fn suspect(&self) -> usize {
        let link = self.comparer.link;
        let earlier = link
            .index
            .checked_sub(1)
            .and_then(|side| link.tree().sides[side].clone().ok());
        let ends = earlier.map(|earlier| [earlier, self.version.sides[1].clone()]);
        usize::from(!ends.is_some_and(|ends| self.comparer.agree(&ends)))
    }

    /// The likeliest edit after which the link holds. `written` is the link as it stands, whose sides
    /// differ at these points.
    pub fn find(&self, written: &Trial, points: &[Point]) -> Option<Mended> {
        let Comparer { link, budget, .. } = *self.comparer;
        let tokens = link.tokens();
        let spread = points
            .iter()
            .step_by((points.len() / WITNESSES).max(1))
            .take(WITNESSES);
        let witnesses: Vec<Witness> = spread.filter_map(|point| written.witness(point)).collect();
        // Outside a sum, a limit or a moment, an atom that stands once cannot cancel.
        let has_single = |sides: &[Expr; 2]| {
            !sides.iter().any(|side| {
                side.has(|kind| {
                    matches!(
                        kind,
                        Kind::Over(..)
                            | Kind::Apply
                            | Kind::Derivative(_)
                            | Kind::Antiderivative(_)
                            | Kind::Dots
                    )
                })
            }) && !sides.iter().flat_map(Expr::nodes).any(is_moment)
                && Atoms::of(sides).iter().any(Atom::is_single)
        };
        let needs_a_letter =
            (self.prepare)(&self.version.sides).is_some_and(|sides| has_single(&sides));
        let pointless = pointless_parts(&self.version.sides);
        let try_edit = |edit: Edit| {
            let edited = edit.apply(tokens[edit.side]);
            let mut sides = self.version.sides.clone();
            sides[edit.side] = read(&edited, link, self.version.reading, budget).ok()?;
            let prepared = (self.prepare)(&sides).filter(|prepared| !has_single(prepared))?;
            written
                .may_be_mended_by(&self.comparer.reduced(&prepared), &witnesses)
                .then_some(())?;
            (pointless_parts(&sides) <= pointless).then_some(())?;
            let Comparison::Agrees(agreement) = self.comparer.compare(&prepared) else {
                return None;
            };
            let mut tex = tokens.map(spell);
            tex[edit.side] = spell(&edited);
            let repair = Repair {
                sides: tex,
                check: Some(agreement.check),
            };
            // An edit that makes both sides vanish shows nothing, unless one is written as 0.
            let is_degenerate = agreement.is_degenerate
                || agreement.is_zero
                    && (edit.slip == Slip::Inversion || !prepared.iter().any(Expr::is_constant));
            (!is_degenerate).then_some(Mended {
                sides,
                slip: edit.slip,
                repair,
            })
        };
        let keeps_letters = |slip| {
            matches!(
                slip,
                Slip::Sign
                    | Slip::Inversion
                    | Slip::Function
                    | Slip::Coefficient
                    | Slip::Operation
                    | Slip::Complement
            )
        };
        let edits = edits(tokens, self.suspect()).into_iter();
        let edits = edits.filter(|edit| {
            (self.allows)(edit.slip)
                && (edit.slip <= Slip::Coefficient || !written.is_costly())
                && !(needs_a_letter && keeps_letters(edit.slip))
        });
        edits.take_while(|_| !budget.is_spent()).find_map(try_edit)
    }
}
