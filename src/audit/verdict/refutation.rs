//! Decides whether a link that does not hold is to be reported, and words the finding.

use super::ambiguity::is_ambiguous;
use super::comparison::Comparer;
use super::derivation::{self, Derivation};
use super::evidence::{self, Evidence, Weight};
use super::falsehood::Falsehood;
use super::numerical::is_decimal;
use super::objections::{self, CONTEXTUAL};
use super::readings::{Version, Versions};
use super::repair::{Mended, Search};
use super::symbolic::{AMBIGUOUS, Open, assumptions, subject};
use super::trial::TOO_COSTLY;
use super::{Decision, Link, context, derived, expansion, not_numbers};
use crate::audit::algebra::arrays;
use crate::audit::model::atoms::{Atom, Atoms};
use crate::audit::model::{Facts, Reach};
use crate::budget::Budget;
use crate::expression::{Expr, Result};
use crate::tex::edits::Slip;
use crate::tex::read::notation::Choice;

const MOST_MISSES: usize = 2;

struct Case<'a> {
    link: &'a Link<'a>,
    facts: &'a Facts<'a>,
    comparer: Comparer<'a>,
    /// A link next to it in its chain holds.
    is_step: bool,
}

/// `misses` are the derivations that nearly gave the link.
pub fn refute(
    link: &Link,
    facts: &Facts,
    misses: &[Derivation],
    open: &Open,
    is_step: bool,
    budget: &Budget,
) -> Result<Decision> {
    let is_approximate =
        link.relation().is("\\approx") || link.tokens()[1].iter().any(|token| token.among("O o"));
    if !(link.relation().among("= \\approx") || link.modulus().is_some())
        || !open.differs && misses.is_empty() && !is_approximate
    {
        return Err(open.reason.clone());
    }
    let versions = Versions::of(link, budget)?;
    let plain = versions.plain();
    let objection = objections::objection(link, false, is_step && !plain[1].is_constant());
    // An equation that is posed may still be drawn from the one before.
    let is_posed = objection == Some(objections::POSED);
    let ambiguity = (!versions.is_complete || is_ambiguous(link, plain)).then_some(AMBIGUOUS);
    let reason = |objection: &'static str| {
        if open.differs {
            objection.into()
        } else {
            open.reason.clone()
        }
    };
    // If `i` may be the imaginary unit, that is the likelier reading.
    let mut likely = Vec::from_iter(
        versions
            .all
            .iter()
            .filter(|version| !version.reading.is_unlikely()),
    );
    likely.sort_by_key(|version| !version.reading.has(Choice::Imaginary));
    if let Some(objection) = objection
        .filter(|_| !is_posed)
        .or_else(|| {
            likely
                .iter()
                .find_map(|own| not_numbers::type_objection(link, &own.sides))
        })
        .or(ambiguity)
    {
        return Err(reason(objection));
    }
    let case = Case {
        link,
        facts,
        comparer: Comparer::new(link, plain, budget),
        is_step,
    };
    if case.comparer.conditions.has_unread {
        return Err(reason(not_numbers::NOT_NUMBERS));
    }
    let alone = if is_posed {
        None
    } else if link.relation().is("\\approx") || plain[1].nodes().any(expansion::is_remainder) {
        case.as_expansion(&versions.all[0])
    } else {
        likely
            .into_iter()
            .take(2)
            .filter(|_| open.differs)
            .find_map(|version| case.alone(version))
    };
    if alone.is_some()
        && let Some((proof, _)) =
            derivation::search(&case.comparer, facts, plain, Reach::Around).proof
        && let Some(line) = proof.facts().map(|fact| fact.line).max()
    {
        return Err(format!("it is true given the equality on line {line}").into());
    }
    let (sure, probable) = match alone {
        Some(decision) if decision.is_suspect => (None, Some(decision)),
        alone => (alone, None),
    };
    let premises = misses.iter().filter(|miss| {
        !link.relation().is("\\approx")
            && !versions.choices.has(Choice::Imaginary)
            && derived::is_drawn_from(link, plain, miss, is_step)
    });
    let mut premises = premises.take(MOST_MISSES);
    sure.or_else(|| premises.find_map(|miss| case.given(&versions.all[0], miss)))
        .or(probable)
        .ok_or_else(|| match objection {
            _ if budget.is_spent() => TOO_COSTLY.into(),
            _ if link.relation().is("\\approx") && open.differs => "it is an approximation".into(),
            _ => reason(objection.unwrap_or(CONTEXTUAL)),
        })
}

impl Case<'_> {
    fn falsehood(&self, sides: &[Expr; 2]) -> Option<Falsehood<'_>> {
        Falsehood::of(&self.comparer, sides, self.is_step)
    }

    fn mend(
        &self,
        version: &Version,
        falsehood: &Falsehood,
        prepare: &dyn Fn(&[Expr; 2]) -> Option<[Expr; 2]>,
        allows: fn(Slip) -> bool,
    ) -> Option<Mended> {
        let search = Search {
            comparer: &self.comparer,
            version,
            prepare,
            allows,
        };
        search.find(&falsehood.trial, &falsehood.sample.differing)
    }

    fn failure(
        &self,
        what: String,
        falsehood: &Falsehood,
        mended: Option<Mended>,
        weight: Weight,
    ) -> Decision {
        let Falsehood {
            trial,
            point,
            values,
            ..
        } = falsehood;
        let mend = mended
            .as_ref()
            .map(|mended| format!(", but agree if {}", mended.slip.phrase()));
        let sides = self
            .link
            .sides()
            .filter(|sides| arrays::may_not_commute(sides, &self.link.tree().scope));
        let size = match sides {
            Some(sides) if sides.iter().any(arrays::is_written_out) => ", entry by entry",
            Some(_) => ", even for arrays of one entry",
            None => "",
        };
        let reason = format!(
            "{what}{size}{}{}",
            trial.stand_in_note(),
            mend.unwrap_or_default()
        );
        let check = trial.check(std::slice::from_ref(point));
        let repair = mended.map(|mended| mended.repair);
        let decision = Decision::fails(reason, point, values, check, repair);
        match weight {
            Weight::Sure => decision,
            Weight::Probable => decision.suspected(),
        }
    }

    /// The link with no fact put in.
    fn alone(&self, version: &Version) -> Option<Decision> {
        let (sides, atoms) = (&version.sides, Atoms::of(&version.sides));
        (!evidence::may_rest_on_words(self.link, self.facts, sides, &atoms)).then_some(())?;
        let falsehood = self.falsehood(sides)?;
        let evidence = Evidence {
            comparer: &self.comparer,
            facts: self.facts,
            version,
            atoms: &atoms,
            falsehood: &falsehood,
            is_step: self.is_step,
        };
        (!evidence.is_no_identity()).then_some(())?;
        let mended = self.mend(version, &falsehood, &|sides| Some(sides.clone()), |_| true);
        let weight = evidence.weight(mended.as_ref())?;
        let what = format!("{} differ{}", subject(version), assumptions(version, []));
        Some(self.failure(what, &falsehood, mended, weight))
    }

    fn given(&self, version: &Version, miss: &Derivation) -> Option<Decision> {
        let (link, sides) = (self.link, &version.sides);
        let falsehood = self.falsehood(&miss.sides)?;
        let prepare = |edited: &[Expr; 2]| {
            miss.replay(derived::keeps_names(sides, edited).then_some(edited)?)
        };
        // Weights may add up to 1, and random variables may be independent.
        (!falsehood.trial.is_partial && !falsehood.may_be_rounded()).then_some(())?;
        (!context::may_be_symmetric(link, sides)).then_some(())?;
        let mended = self.mend(version, &falsehood, &prepare, derived::is_tight)?;

        (derived::is_convincing(sides, miss, &mended) && !self.comparer.agree(&mended.sides))
            .then_some(())?;
        let lines = miss.facts().map(|fact| fact.line);
        let what = match miss.solved {
            Some(fact) => format!(
                "once it is put into the equation on line {}, the sides differ",
                fact.line
            ),
            None => format!("the sides differ{}", assumptions(version, lines)),
        };
        let weight = derived::weight(link, miss, &mended);
        let mut decision = self.failure(what, &falsehood, Some(mended), weight);
        let others = miss.facts().filter(|fact| fact.chain != link.at);
        decision.premises = others.map(|fact| (fact.chain, fact.line)).collect();
        Some(decision)
    }

    /// An expansion of several terms, which one edit of its right side mends.
    fn as_expansion(&self, version: &Version) -> Option<Decision> {
        let sides = &version.sides;

        (expansion::terms(&sides[1]).len() > 1
            && !sides[1].has(is_decimal)
            && Atoms::of(sides).iter().all(Atom::is_shared))
        .then_some(())?;
        expansion::regimes(self.link, sides)
            .iter()
            .take(4)
            .find_map(|regime| {
                let errors = |sides: &[Expr; 2]| expansion::errors(sides, regime, usize::MAX);
                let falsehood = self.falsehood(&errors(sides)?)?;
                let mended =
                    self.mend(version, &falsehood, &errors, |slip| slip <= Slip::Exponent)?;
                let is_kept =
                    expansion::terms(&mended.sides[1]).len() == expansion::terms(&sides[1]).len();
                (is_kept && mended.sides[0] == sides[0]).then_some(())?;
                let reason = format!(
                    "the sides differ to the order shown, {}, but agree if {}",
                    regime.phrase(),
                    mended.slip.phrase()
                );
                Some(Decision::fails_with_no_point(reason, mended.repair))
            })
    }
}
