//! From chains to findings, in three passes.
//!
//! 1. Each link is tried as it stands. Those that are no identities are the document's facts.
//! 2. Each of those is tried with the facts before it.
//! 3. What is still false is weighed, knowing which of its neighbours hold.

mod ambiguity;
mod coincidence;
mod comparison;
mod conditions;
mod context;
mod derivation;
mod derived;
mod evaluation;
mod evidence;
mod expansion;
mod falsehood;
mod form;
mod inequality;
mod link;
mod lints;
mod not_numbers;
mod numerical;
mod numerical_doubts;
mod objections;
mod points;
mod printed_number;
mod readings;
mod refutation;
mod repair;
mod symbolic;
mod trial;

use super::model::{Facts, parse_chains};
use super::report::{Finding, LinkVerdict};
use super::text::Paper;
use crate::budget::Budget;
use crate::expression::{Expr, Result};
pub(super) use evaluation::{Point, infinity, surroundings};
use link::{Decision, Link};
use rayon::prelude::*;
use readings::Versions;
use std::collections::BTreeSet;
use symbolic::{Open, SymbolicLink};

/// The steps of work that each pass may give to one link. A file gets those of so many links. Once
/// they are spent, each of its other links gets the fewest.
const MOST_STEPS: [u64; 3] = [20_000_000, 3_000_000, 15_000_000];
const LINKS_OF_A_FILE: u64 = 12;
const FEWEST_STEPS: u64 = 500_000;
/// The links that run side by side. Their work is added up after each batch, so that no verdict
/// depends on the threads.
const BATCH: usize = 16;

/// A link that is decided, or why it is not yet.
type Progress = std::result::Result<Decision, Open>;

pub fn findings(paper: &Paper) -> Vec<Finding> {
    let trees = parse_chains(paper);
    let mut links = Vec::new();
    for (at, chain) in paper.chains.iter().enumerate() {
        let relations = chain.relations.iter().enumerate();
        let indexes = relations.filter(|(_, own)| own.is_link() || own.is_order());
        links.extend(indexes.map(|(index, _)| Link {
            paper,
            trees: &trees,
            at,
            index,
        }));
    }
    let alone = on_budget(links.len(), MOST_STEPS[0], |at, budget| {
        as_it_stands(&links[at], budget).unwrap_or_else(|reason| Ok(Decision::skipped(reason)))
    });
    let holding = |progress: &[Progress]| -> BTreeSet<(usize, usize)> {
        let holds = |own: &Progress| {
            own.as_ref()
                .is_ok_and(|own| own.verdict == LinkVerdict::Holds)
        };
        let found = links.iter().zip(progress).filter(|(_, own)| holds(own));
        found.map(|(link, _)| (link.at, link.index)).collect()
    };
    let identities = holding(&alone);
    let facts = Facts::of(paper, &trees, |at, index| identities.contains(&(at, index)));
    let derived = on_budget(links.len(), MOST_STEPS[1], |at, budget| {
        match alone[at].clone() {
            Err(open) => derivation::confirm(&links[at], &facts, open, budget),
            decided => (decided, Vec::new()),
        }
    });
    let (derived, misses): (Vec<_>, Vec<_>) = derived.into_iter().unzip();
    let true_links = holding(&derived);
    let mut decisions = on_budget(links.len(), MOST_STEPS[2], |at, budget| {
        let link = &links[at];
        let neighbours = (link.at, link.index.saturating_sub(2))..=(link.at, link.index + 2);
        let is_step = true_links.range(neighbours).next().is_some();
        derived[at].clone().unwrap_or_else(|open| {
            let found = refutation::refute(link, &facts, &misses[at], &open, is_step, budget);
            found.unwrap_or_else(|reason| {
                lints::suspect(link)
                    .unwrap_or(Decision::skipped(open.unread.map_or(reason, Into::into)))
            })
        })
    });
    // There, a letter or a small number is often an element of something else.
    if paper.topics.algebra {
        for (link, decision) in links.iter().zip(&mut decisions) {
            if decision.verdict == LinkVerdict::Fails && !not_numbers::has_real_numbers(link) {
                *decision = decision.clone().suspected();
            }
        }
    }
    report_once(&links, &mut decisions);
    let is_shown = |(link, decision): &(&Link, Decision)| {
        link.relation().is_link() || decision.verdict != LinkVerdict::Skipped || decision.is_suspect
    };
    let shown = links.iter().zip(decisions).filter(is_shown);
    let mut findings = Vec::from_iter(shown.map(|(link, decision)| link.finding(decision)));
    findings.sort_by_key(|finding| finding.line);
    findings
}

fn as_it_stands(link: &Link, budget: &Budget) -> Result<Progress> {
    if let Some(doubt) = link.chain().doubt {
        return Err(doubt.into());
    }
    if link.relation().is(":=") {
        return lints::suspect(link)
            .map(Ok)
            .ok_or(objections::DEFINITION.into());
    }
    let versions = Versions::of(link, budget)?;
    if link.relation().is_order() {
        return inequality::judge(link, &versions, budget).map(Ok);
    }
    let is_plain = |side: &Expr| {
        side.is_constant()
            && !super::algebra::arrays::is_written_out(side)
            && !side.nodes().any(expansion::is_remainder)
    };
    if versions.plain().iter().all(is_plain) && link.tree().modulus.is_none() {
        return numerical::judge(link, &versions, budget).map(Ok);
    }
    Ok(SymbolicLink::new(link, &versions, budget).confirm())
}

fn report_once(links: &[Link], decisions: &mut [Decision]) {
    let is_reported =
        |decision: &Decision| decision.verdict == LinkVerdict::Fails || decision.is_suspect;
    // A step that is drawn from a wrong one may be right.
    let reported = links
        .iter()
        .zip(&*decisions)
        .filter(|(_, decision)| is_reported(decision));
    let wrong: BTreeSet<usize> = reported.map(|(link, _)| link.at).collect();
    for decision in decisions.iter_mut() {
        if let Some((_, line)) = decision
            .premises
            .iter()
            .find(|(chain, _)| wrong.contains(chain))
        {
            *decision = Decision::skipped(format!("it rests on the slip on line {line}").into());
        }
    }
    // In `A = B = C`, a slip in `B` breaks both links.
    for at in 1..links.len() {
        let is_next =
            (links[at - 1].at, links[at - 1].index + 1) == (links[at].at, links[at].index);
        if !is_next || !decisions[at - 1..=at].iter().all(is_reported) {
            continue;
        }
        let is_surer = decisions[at - 1].is_suspect && !decisions[at].is_suspect;
        let (kept, other) = if is_surer { (at, at - 1) } else { (at - 1, at) };
        let line = links[kept].paper.line(links[kept].relation());
        decisions[other] =
            Decision::skipped(format!("it shares a side with the slip on line {line}").into());
    }
}

fn on_budget<T: Send>(
    count: usize,
    most: u64,
    work: impl Fn(usize, &Budget) -> T + Sync,
) -> Vec<T> {
    let (mut results, mut spent) = (Vec::with_capacity(count), 0);
    for start in (0..count).step_by(BATCH) {
        // Each link brings its least share with it, so a long file is not short of work.
        let is_spent = spent > LINKS_OF_A_FILE * most + start as u64 * FEWEST_STEPS;
        let steps = if is_spent { FEWEST_STEPS } else { most };
        let batch = (start..count.min(start + BATCH)).into_par_iter().map(|at| {
            let budget = Budget::new(steps, 0);
            (work(at, &budget), steps - budget.work_left())
        });
        for (result, steps) in batch.collect::<Vec<_>>() {
            results.push(result);
            spent += steps;
        }
    }
    results
}
