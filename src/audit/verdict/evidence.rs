//! The rule of evidence: how sure it is that a link whose sides differ is a slip.
//!
//! Three things show a slip: a step whose symbols are all accounted for, a member of a chain that the
//! ends do without, and one edit that makes an identity where chance would not. Any doubt about what
//! a symbol stands for then leaves a suspect.

use super::coincidence::is_convincing;
use super::comparison::{Comparer, Comparison};
use super::falsehood::Falsehood;
use super::readings::Version;
use super::repair::Mended;
use super::{Link, context, expansion, form};
use crate::audit::algebra::arrays;
use crate::audit::model::atoms::{Atom, Atoms, name_of};
use crate::audit::model::{Facts, Type};
use crate::audit::text::cues;
use crate::expression::{Expr, Kind, integer};
use crate::tex::edits::Slip;
use crate::tex::read::lenient::is_opaque;
use crate::tex::read::notation::Choice;
use crate::tex::symbols::function_named;
use crate::tex::token::among;
use std::collections::BTreeSet;

/// In nodes: the shortest step that is suspect though its symbols may be tied.
const SHORTEST_IF_TIED: usize = 24;
/// The terms that are taken for 0 in turn.
const MOST_TERMS: usize = 12;

pub enum Weight {
    /// It makes a suspect.
    Probable,
    Sure,
}

/// What speaks for an identity, besides the link's own form.
#[derive(Clone, Copy, Default)]
pub struct Support {
    /// It is a step in a calculation.
    pub is_step: bool,
    /// Its chain has other links.
    pub is_in_a_chain: bool,
    /// The text says that it holds for all values, or that it rewrites an expression.
    pub is_announced: bool,
    /// No words come before it, or words that state a fact, and no equation is drawn from it.
    pub is_asserted: bool,
    /// The sides differ by a constant, so that as an equation it would have no solution.
    pub is_unsolvable: bool,
    /// The sides name different functions, so neither is a copy of the other, though their trees may
    /// be alike: `\cot x` is read as a quotient.
    pub names_other_functions: bool,
}

/// A link whose sides differ, with no fact put in.
pub struct Evidence<'a> {
    pub comparer: &'a Comparer<'a>,
    pub facts: &'a Facts<'a>,
    pub version: &'a Version,
    pub atoms: &'a Atoms<'a>,
    pub falsehood: &'a Falsehood<'a>,
    /// A link next to it in its chain holds.
    pub is_step: bool,
}

/// Whether the words, or a hypothesis, may say of a symbol what would make the link true.
pub fn may_rest_on_words(link: &Link, facts: &Facts, sides: &[Expr; 2], atoms: &Atoms) -> bool {
    // What is only on the left may cancel. What is only on the right comes from nowhere.
    let [lost, new] = [1, 0].map(|side| atoms.count(|atom| atom.counts[side] == 0));
    new > 2
        || lost + new > 3
        || !form::have_the_same_functions(sides)
        || form::has_special_value(sides)
        || context::may_be_symmetric(link, sides)
        || context::rests_on_a_hypothesis(link, facts, atoms)
}

impl Evidence<'_> {
    /// Whether the link says something else than that its sides are equal for all values.
    pub fn is_no_identity(&self) -> bool {
        let (link, sides) = (self.comparer.link, &self.version.sides);
        // A constant of integration takes in any other.
        let without = || sides.each_ref().map(|side| side.with("C", &integer(0)));
        let is_absorbed = sides.iter().all(|side| side.mentions("C"))
            && (self.falsehood.differs_by_a_constant()
                || matches!(self.comparer.compare(&without()), Comparison::Agrees(own) if !own.is_zero));
        // `z = G(z)` asks for a fixed point, or gives `z` a new value.
        let is_fixed_point = link.is_first()
            && link.sides().is_some_and(|plain| plain[0].label().is_some())
            && !link.is_announced()
            && (!self.is_step || form::has_sum(sides));
        is_absorbed
            || is_fixed_point
            || self.falsehood.may_be_rounded()
            || form::is_a_condition(sides, self.has_unknown())
    }

    pub fn weight(&self, mended: Option<&Mended>) -> Option<Weight> {
        let (sides, support) = (&self.version.sides, self.support());
        // A factor more or less in an argument says that the function is another.
        let mended = mended.filter(|mended| {
            mended.slip <= Slip::Symbol
                || form::function_values(&mended.sides).is_subset(&form::function_values(sides))
        });
        // A series that is only known to be linear has no terms that vanish.
        let mended = mended.filter(|mended| {
            !self.falsehood.trial.is_partial || !form::differ_in_a_range(sides, &mended.sides)
        });
        if self.is_bypassed() {
            return Some(Weight::Sure);
        }
        let is_mended = mended.is_some_and(|mended| self.is_mended_by(mended, support));
        let is_step = !is_mended && self.is_a_closed_step(mended.is_some(), support);
        let is_tight = mended.is_some_and(|mended| mended.slip <= Slip::Exponent);
        ((is_mended || is_step) && (is_tight || !self.may_lose_a_term())).then_some(())?;
        let is_tied = is_step
            && (mended.is_none() && self.has_family()
                || context::is_tied(self.comparer, self.facts, sides, self.atoms));
        match (is_tied, self.is_in_doubt(mended)) {
            (true, _) => self.is_reworked_algebra().then_some(Weight::Probable),
            (_, true) => Some(Weight::Probable),
            _ => Some(Weight::Sure),
        }
    }

    fn has_unknown(&self) -> bool {
        self.falsehood.trial.sides.iter().any(Expr::has_unknown)
    }

    fn support(&self) -> Support {
        let (link, sides) = (self.comparer.link, &self.version.sides);
        let [left_functions, right_functions] = link.tokens().map(|side| {
            let names = side.iter().filter_map(|own| own.text.strip_prefix('\\'));
            BTreeSet::from_iter(names.filter_map(function_named))
        });
        let is_complex =
            |side: &Expr| side.is_constant() && side.has(|kind| *kind == Kind::Imaginary);
        Support {
            is_step: self.is_step || link.is_worked_out(),
            is_in_a_chain: link
                .chain()
                .relations
                .iter()
                .filter(|own| own.is_link())
                .count()
                > 1,
            is_announced: link.is_announced(),
            is_asserted: cues::asserts(&link.chain().lead)
                && !context::leads_to_an_equation(link, self.facts, sides),
            is_unsolvable: self.falsehood.differs_by_a_constant() || sides.iter().all(is_complex),
            names_other_functions: left_functions != right_functions,
        }
    }

    /// Whether some of it is not understood, or is a vector or a matrix of unknown entries.
    fn is_beyond_numbers(&self) -> bool {
        let (sides, scope) = (&self.version.sides, &self.comparer.link.tree().scope);
        let has_parts = |node: &Expr| {
            is_opaque(node) || node.kind == Kind::Dots && self.falsehood.trial.is_guess
        };
        let is_array = |name: &str| {
            name.starts_with("\\mathbf")
                || name.starts_with(char::is_uppercase) && scope.is(Type::Array, name)
        };
        let mut names = self.atoms.iter().filter_map(|atom| name_of(atom.node));
        let has_array = arrays::may_not_commute(sides, scope) || names.any(is_array);
        sides.iter().flat_map(Expr::nodes).any(has_parts)
            || has_array && !sides.iter().all(arrays::is_written_out)
    }

    /// Whether, in `A = B = C`, `A` is `C`, and `B` brings in nothing that could make it equal to them.
    fn is_bypassed(&self) -> bool {
        let link = self.comparer.link;
        let is_middle = |at: usize| {
            let members = link.tree().sides.get(at.checked_sub(1)?..at + 2)?;
            let [Ok(first), Ok(middle), Ok(last)] = members else {
                return None;
            };
            let ends = [first.clone(), last.clone()];
            let (known, own) = (Atoms::of(&ends), [middle.clone(), middle.clone()]);
            let are_links = link.chain().relations[at - 1..=at]
                .iter()
                .all(|sign| sign.is("=") || sign.is("\\equiv") && link.modulus().is_some());
            (are_links
                && !form::is_short(middle)
                && !ends.iter().all(form::is_short)
                && Atoms::of(&own).iter().all(|atom| known.contains(atom.node)))
            .then(|| self.comparer.agree(&ends))
        };
        !self.falsehood.trial.is_partial
            && !self.is_beyond_numbers()
            && [link.index, link.index + 1]
                .into_iter()
                .any(|at| is_middle(at) == Some(true))
    }

    /// Whether it is a calculation whose symbols are all accounted for.
    fn is_a_closed_step(&self, is_mended: bool, support: Support) -> bool {
        let (link, sides, atoms) = (self.comparer.link, &self.version.sides, self.atoms);
        // With no edit to show it, a letter that one side lacks may have a value.
        let is_plain = atoms.iter().all(Atom::is_shared)
            && (atoms.len() > 0 || !sides.iter().any(Expr::has_unknown))
            && !self.version.reading.has(Choice::Imaginary);
        // `=` is often written for "to first order".
        let is_expansion = || {
            expansion::agreement_in(self.comparer, sides, expansion::regimes(link, sides)).is_some()
        };
        form::is_closed(sides, atoms)
            && !self.is_beyond_numbers()
            && (!self.falsehood.trial.is_partial || form::needs_only_linearity(sides))
            && !cues::asks(&link.chain().preamble)
            && form::is_a_calculation(sides, atoms, support, self.has_unknown())
            && (is_mended || is_plain && !is_expansion())
    }

    fn is_mended_by(&self, mended: &Mended, support: Support) -> bool {
        let sides = &self.version.sides;
        let has_weights =
            self.has_unknown() && form::has_sum(sides) && !form::needs_only_linearity(sides);
        let is_loose = self.is_beyond_numbers()
            || has_weights
            || self.falsehood.trial.is_partial
            || !self.falsehood.sample.agreeing.is_empty();
        is_convincing(sides, &mended.sides, mended.slip, support, is_loose)
    }

    /// Whether it holds once one term is taken for 0, as the words may say that it is.
    fn may_lose_a_term(&self) -> bool {
        let sides = &self.version.sides;
        let nodes = sides.iter().flat_map(Expr::nodes);
        let sums = nodes.filter(|node| node.kind == Kind::Add);
        let terms = sums.flat_map(|sum| &sum.parts).map(Expr::unsigned);
        let may_vanish = |term: &&Expr| {
            !term.is_constant()
                && !term.is_atom()
                && !term.has(|kind| *kind == Kind::Div)
                && !sides
                    .iter()
                    .all(|side| side.nodes().any(|node| node == *term))
        };
        let is_needless = |term: &Expr| {
            self.comparer.agree(
                &sides
                    .each_ref()
                    .map(|side| side.replaced(term, &integer(0))),
            )
        };
        !form::has_sum(sides) && terms.filter(may_vanish).take(MOST_TERMS).any(is_needless)
    }

    /// Functions, and the members of a family such as `N_0` and `N_1` or `p` and `q`, are often tied
    /// in words alone.
    fn has_family(&self) -> bool {
        let sides = &self.version.sides;
        self.has_unknown()
            || sides.iter().any(Expr::has_unknown)
            || sides
                .iter()
                .any(|side| side.has(|kind| *kind == Kind::Dots))
            || sides[0].mentions("p") && sides[0].mentions("q")
    }

    /// Whether much changes in a long link of plain real symbols. A fact that is put in changes little.
    fn is_reworked_algebra(&self) -> bool {
        let sides = &self.version.sides;
        let is_other =
            |kind: &Kind| matches!(kind, Kind::Over(..) | Kind::Apply | Kind::Call("matrix"));
        form::size(sides) >= SHORTEST_IF_TIED
            && self.atoms.iter().all(|atom| atom.node.label().is_some())
            && !sides.iter().any(|side| side.has(is_other))
            && !form::is_a_substitution(sides)
    }

    /// Whether a symbol may mean more than the trial gave it.
    fn is_in_doubt(&self, mended: Option<&Mended>) -> bool {
        let sides = &self.version.sides;
        let slip = mended.map(|mended| mended.slip);
        // Words often say what a function, a vector or `I` is, where they would not for a number.
        let is_special = |atom: &Atom| {
            let label = atom.node.label();
            label.is_none_or(|name| among(&name, "I \\mathbb{1}")) || self.is_beyond_numbers()
        };
        let is_unexplained = self
            .atoms
            .iter()
            .any(|atom| !atom.is_shared() && is_special(atom))
            && !sides.iter().any(Expr::is_constant);
        // `|r|^2` may name the other side.
        let may_be_a_name = slip == Some(Slip::Symbol)
            && self.atoms.count(Atom::is_shared) == 0
            && !sides
                .iter()
                .any(|side| side.has_unknown() || side.as_integer().is_some());
        // A density adds up to 1, and a mean value comes out of its integral.
        let may_be_a_total =
            slip >= Some(Slip::Symbol) && self.has_unknown() && form::has_integral(sides);
        is_unexplained
            || may_be_a_name
            || may_be_a_total
            || sides.iter().flat_map(Expr::nodes).any(is_opaque)
    }
}
