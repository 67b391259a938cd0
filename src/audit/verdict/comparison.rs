//! Compares two sides in each model that the link allows.

use super::conditions::Conditions;
use super::trial::{Outcome, Sample, TOO_COSTLY, Trial};
use super::{Link, not_numbers};
use crate::audit::algebra::Model;
use crate::audit::algebra::arrays::{self, Arrays};
use crate::audit::algebra::lower::is_analytic;
use crate::audit::report::Check;
use crate::audit::text::cues;
use crate::budget::Budget;
use crate::expression::{Expr, Kind, Reason, Result, builtin};

pub const NO_VALUE: &str = "too few points give both sides a value that is precise enough";
const NOT_OF_MATRICES: &str = "it holds of numbers, but its letters may be matrices";

pub struct Comparer<'a> {
    pub link: &'a Link<'a>,
    pub conditions: Conditions,
    pub budget: &'a Budget,
}

pub enum Comparison {
    Agrees(Agreement),
    Differs,
    Unknown(Reason),
}

pub struct Agreement {
    /// "exactly at 24 points, for whole n"
    pub manner: String,
    pub check: Check,
    /// At no point does each sum have a term.
    pub is_degenerate: bool,
    /// Both sides are 0 at every point.
    pub is_zero: bool,
    is_partial: bool,
}

impl Agreement {
    pub fn new(manner: String, check: Check) -> Self {
        Self {
            manner,
            check,
            is_degenerate: false,
            is_zero: false,
            is_partial: false,
        }
    }
}

impl<'a> Comparer<'a> {
    pub fn new(link: &'a Link<'a>, sides: &[Expr; 2], budget: &'a Budget) -> Self {
        Self {
            link,
            conditions: Conditions::of(link, sides),
            budget,
        }
    }

    pub fn model(&self) -> Model<'a> {
        Model::plain(&self.link.tree().scope)
    }

    /// The trial in which sides that differ are shown to.
    pub fn trial(&self, sides: &[Expr; 2]) -> Result<Trial<'_>> {
        Trial::of(
            &self.reduced(sides),
            self.model(),
            &self.conditions,
            self.budget,
        )
    }

    /// The remainders, if the link is a congruence.
    pub fn reduced(&self, sides: &[Expr; 2]) -> [Expr; 2] {
        sides.clone().map(|side| match self.link.modulus() {
            Some(modulus) => Kind::Remainder.of([builtin("\\whole", [side]), modulus.clone()]),
            None => side,
        })
    }

    pub fn compare(&self, sides: &[Expr; 2]) -> Comparison {
        let has = |wanted: &dyn Fn(&Expr) -> bool| sides.iter().flat_map(Expr::nodes).any(wanted);
        let plain = self.model();
        let has_derivative =
            has(&|node| matches!(node.kind, Kind::Derivative(_)) && !node.parts[0].is_atom());
        // The first is cheap, but shows nothing if the sides differ in it.
        let models = [
            has(&is_analytic).then_some(Model {
                is_formal: true,
                ..plain
            }),
            Some(plain),
            has_derivative.then_some(Model {
                more_vary: true,
                ..plain
            }),
        ];
        let mut found = Comparison::Unknown(NO_VALUE.into());
        for model in models.into_iter().flatten() {
            match self.in_model(sides, model) {
                Comparison::Agrees(agreement) => return self.in_any_order(sides, model, agreement),
                _ if model.is_formal || matches!(found, Comparison::Differs) => {}
                other => found = other,
            }
        }
        match &self.link.tree().modulus {
            _ if self.budget.is_spent() => Comparison::Unknown(TOO_COSTLY.into()),
            Some(Ok(_)) => self.in_model(&self.reduced(sides), plain),
            Some(Err(reason)) => Comparison::Unknown(reason.clone()),
            None => found,
        }
    }

    pub fn agree(&self, sides: &[Expr; 2]) -> bool {
        matches!(self.compare(sides), Comparison::Agrees(_))
    }

    /// By linearity alone, which cannot show that they differ.
    pub fn compare_formally(&self, sides: &[Expr; 2]) -> Comparison {
        let model = Model {
            is_formal: true,
            ..self.model()
        };
        match self.in_model(sides, model) {
            Comparison::Agrees(agreement) => self.in_any_order(sides, model, agreement),
            Comparison::Differs => Comparison::Unknown(NO_VALUE.into()),
            other => other,
        }
    }

    /// For sides that say nothing unless their limits are worked out.
    pub fn compare_limits(&self, sides: &[Expr; 2]) -> Option<Agreement> {
        match self.in_model(sides, self.model()) {
            Comparison::Agrees(agreement) if !agreement.is_partial => Some(agreement),
            _ => None,
        }
    }

    /// For sides that agree as numbers, but whose letters may not commute.
    fn in_any_order(&self, sides: &[Expr; 2], model: Model, as_numbers: Agreement) -> Comparison {
        // A fact that is put in may hide a product that was written.
        let written = self.link.sides();
        let mut forms = written.iter().chain([sides]);
        if forms.any(|own| not_numbers::may_be_operators(self.link, own)) {
            return Comparison::Unknown(not_numbers::NOT_NUMBERS.into());
        }
        if sides[0] == sides[1]
            || !arrays::may_not_commute(sides, model.scope)
            || sides.iter().any(arrays::is_written_out)
        {
            return Comparison::Agrees(as_numbers);
        }
        let has = |name| {
            sides
                .iter()
                .any(|side| side.has(|kind| *kind == Kind::Call(name)))
        };
        let in_order = |arrays| self.in_model(sides, Model { arrays, ..model });
        if has("det") && matches!(in_order(Arrays::Even), Comparison::Differs) {
            return Comparison::Unknown(NOT_OF_MATRICES.into());
        }
        let may_be_symmetric = has("transpose")
            && self.link.paper.topics.symmetric_matrices
            && !cues::denies_symmetry(&self.link.formula().surroundings);
        for arrays in [Arrays::General]
            .into_iter()
            .chain(may_be_symmetric.then_some(Arrays::Symmetric))
        {
            match in_order(arrays) {
                Comparison::Differs => {}
                other => return other,
            }
        }
        Comparison::Unknown(NOT_OF_MATRICES.into())
    }

    fn in_model(&self, sides: &[Expr; 2], model: Model) -> Comparison {
        let trial = match Trial::of(sides, model, &self.conditions, self.budget) {
            Ok(trial) => trial,
            Err(reason) => return Comparison::Unknown(reason),
        };
        match trial.outcome() {
            Outcome::Agrees(sample) => Comparison::Agrees(Agreement {
                manner: self.manner(&trial, &sample, model.arrays),
                check: trial.check(&sample.agreeing),
                is_degenerate: trial.space.is_degenerate,
                is_zero: !sample.has_nonzero,
                is_partial: trial.is_partial,
            }),
            Outcome::Differs => Comparison::Differs,
            Outcome::Unknown => Comparison::Unknown(NO_VALUE.into()),
        }
    }

    fn manner(&self, trial: &Trial, sample: &Sample, arrays: Arrays) -> String {
        let mut manner = String::from(if sample.is_approximate {
            "within their error bounds"
        } else {
            "exactly"
        });
        if sample.agreeing.len() > 1 {
            manner += &format!(" at {} points", sample.agreeing.len());
        }
        let whole: Vec<&str> = trial.space.whole_symbols().collect();
        if !whole.is_empty() {
            manner += &format!(", for whole {}", whole.join(", "));
        }
        if !self.conditions.inequalities.is_empty() {
            manner += ", under the stated conditions";
        }
        manner
            + match arrays {
                Arrays::Numbers => "",
                Arrays::General | Arrays::Even => ", for matrices of order 3",
                Arrays::Symmetric => ", if the matrices that are never transposed are symmetric",
            }
            + trial.stand_in_note()
    }
}
