//! The equations of a document, and which of them a link may rest on.

use super::distributions::Distribution;
use super::rule::{Rule, key_of};
use super::{ParsedChain, Type, atoms};
use crate::audit::text::Paper;
use crate::expression::{Expr, Kind};
use crate::tex::read::notation::{Reading, Usage};
use crate::tex::read::parse;
use crate::tex::token::{Token, closing, split};
use rayon::prelude::*;
use std::collections::{BTreeMap, BTreeSet};

/// How many chains back a definition holds, an equation is solved for a link, and a value such as
/// `x = 0` is recalled.
const DEFINITIONS: usize = 500;
const EQUATIONS: usize = 50;
const VALUES: usize = 16;
const AFTER: usize = 8;
/// The rules that are tried for one quantity, and the most that are looked at to find them.
const MOST_RULES: usize = 6;
const MOST_LOOKED_AT: usize = 60;
const LONGEST_CHAIN: usize = 24;

/// An equation that is no identity.
pub struct Fact {
    pub sides: [Expr; 2],
    pub chain: usize,
    /// That of its right side in its chain.
    pub index: usize,
    pub line: usize,
    pub rules: Vec<Rule>,
}

/// Which facts a link may use.
#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    /// Those before it, and the definitions that follow it in its sentence. So no two links prove each other.
    Premises,
    /// Those just after it too.
    Around,
}

pub struct Facts<'a> {
    paper: &'a Paper,
    trees: &'a [ParsedChain],
    /// In the order of their chains.
    pub all: Vec<Fact>,
    /// The places of the rules, under the names of their heads.
    filed: BTreeMap<String, Vec<(usize, usize)>>,
    /// For each name, the chains whose facts have it.
    mentions: BTreeMap<String, Vec<usize>>,
}

impl<'a> Facts<'a> {
    /// `is_identity` takes a chain and the index of a relation in it.
    pub fn of(
        paper: &'a Paper,
        trees: &'a [ParsedChain],
        is_identity: impl Fn(usize, usize) -> bool + Sync,
    ) -> Self {
        let of_chain = |at: usize| of_chain(paper, &trees[at], at, |index| is_identity(at, index));
        let all: Vec<Fact> = (0..trees.len())
            .into_par_iter()
            .flat_map_iter(of_chain)
            .collect();
        let mut filed = BTreeMap::<String, Vec<_>>::new();
        let mut mentions = BTreeMap::<String, Vec<_>>::new();
        for (at, fact) in all.iter().enumerate() {
            let nodes = fact
                .sides
                .iter()
                .chain(fact.rules.iter().filter_map(Rule::density))
                .flat_map(Expr::nodes);
            for name in BTreeSet::from_iter(nodes.filter_map(atoms::name_of)) {
                mentions.entry(name.into()).or_default().push(fact.chain);
            }
            for (index, rule) in fact.rules.iter().enumerate() {
                let name = if rule.value().is_some() {
                    rule.name()
                } else {
                    RANDOM
                };
                filed.entry(name.into()).or_default().push((at, index));
            }
        }
        Self {
            paper,
            trees,
            all,
            filed,
            mentions,
        }
    }

    /// The facts of so many chains before one, and after it.
    pub fn near(&self, chain: usize, before: usize, after: usize) -> &[Fact] {
        let [from, to] = [chain.saturating_sub(before), chain + after + 1]
            .map(|end| self.all.partition_point(|fact| fact.chain < end));
        &self.all[from..to]
    }

    /// Whether a fact in reach of a chain, other than its own, has the name of this atom.
    pub fn speaks_of(&self, atom: &Expr, chain: usize, reach: Reach) -> bool {
        let Some(chains) = self.mentions.get(key_of(atom)) else {
            return true;
        };
        let is_later = |&other: &usize| {
            (chain + 1..=chain + AFTER).contains(&other)
                && (reach == Reach::Around || self.paper.chains[other].is_supposed)
        };
        let later = &chains[chains.partition_point(|&other| other <= chain)..];
        chains[0] < chain
            || later.iter().take(AFTER).any(is_later)
            || key_of(atom).starts_with("P ")
    }

    /// The rules that give this node a value, for the link at `index` in a chain. The nearest come first.
    pub fn rules_for(
        &self,
        node: &Expr,
        (chain, index): (usize, usize),
        reach: Reach,
    ) -> Vec<(&Fact, &Rule)> {
        let paper = self.paper;
        let is_in_reach = |(fact, rule): &(&Fact, &Rule)| {
            let modulus = &self.trees[fact.chain].modulus;
            let is_approximate =
                |chain: usize, index: usize| paper.chains[chain].relations[index].is("\\approx");
            (modulus.is_none() || *modulus == self.trees[chain].modulus)
                && (rule.is_value
                    || is_approximate(chain, index)
                    || !is_approximate(fact.chain, fact.index - 1))
                && match chain.checked_sub(fact.chain) {
                    // In `A = B = C`, that `A` is `B` and is also `C` does not show that `B` is right.
                    Some(0) => rule.is_stated && rule.head == fact.sides[0] && fact.index < index,
                    // A condition is not drawn from its own consequence.
                    Some(_)
                        if index == 0
                            && paper.chains[chain].is_supposed
                            && !paper.chains[fact.chain].is_supposed
                            && paper.sentence(fact.chain) == paper.sentence(chain) =>
                    {
                        false
                    }
                    Some(distance) if rule.is_value => distance <= VALUES,
                    Some(distance) => {
                        distance
                            <= if rule.is_stated {
                                DEFINITIONS
                            } else {
                                EQUATIONS
                            }
                            || paper.cites(chain, fact.chain)
                    }
                    None if reach == Reach::Around => true,
                    None => {
                        rule.is_stated
                            && !paper.chains[chain].is_supposed
                            && paper.chains[fact.chain].is_supposed
                            && paper.sentence(fact.chain) == paper.last_sentence(chain)
                    }
                }
        };
        let names = [Some(key_of(node)), node.is_unknown().then_some(RANDOM)];
        let mut found = Vec::new();
        for places in names
            .into_iter()
            .flatten()
            .filter_map(|name| self.filed.get(name))
        {
            let end = places.partition_point(|&(at, _)| self.all[at].chain <= chain + AFTER);
            let rules = places[..end]
                .iter()
                .rev()
                .take(MOST_LOOKED_AT)
                .map(|&(at, index)| (&self.all[at], &self.all[at].rules[index]));
            let (mut own, mut first) = (Vec::<(&Fact, &Rule)>::new(), 0);
            for (fact, rule) in rules
                .filter(|(_, rule)| {
                    rule.value().is_none()
                        || std::mem::discriminant(&rule.head.kind)
                            == std::mem::discriminant(&node.kind)
                        || matches!(node.kind, Kind::Derived(..))
                })
                .filter(is_in_reach)
            {
                if fact.chain < first {
                    break;
                }
                let is_known = rule.value().is_some()
                    && own
                        .iter()
                        .any(|(_, other)| other.head == rule.head && other.value() == rule.value());
                let rivals = own
                    .iter()
                    .filter(|(_, other)| other.is_stated == rule.is_stated)
                    .count();
                if rivals < MOST_RULES && !is_known && rule.fits(node) {
                    own.push((fact, rule));
                    // "Let" gives a name a new meaning.
                    if rule.is_stated
                        && !rule.is_value
                        && fact.chain < chain
                        && paper.chains[fact.chain].is_supposed
                    {
                        first = fact.chain;
                    }
                }
            }
            found.append(&mut own);
        }
        found
    }
}

/// Distributions are filed together, since they give values to moments of many names.
const RANDOM: &str = "~";

fn of_chain(
    paper: &Paper,
    tree: &ParsedChain,
    at: usize,
    is_identity: impl Fn(usize) -> bool,
) -> Vec<Fact> {
    let chain = &paper.chains[at];
    let (mut facts, mut first) = (Vec::new(), 0);
    for (index, relation) in chain.relations.iter().enumerate().take(LONGEST_CHAIN) {
        let mut add = |sides: [Expr; 2], rules| {
            facts.push(Fact {
                sides,
                chain: at,
                index: index + 1,
                line: paper.line(relation),
                rules,
            })
        };
        if let (Ok(variable), "\\sim") = (&tree.sides[index], &*relation.written) {
            let distributions = distributions(&chain.sides[index + 1], paper).unwrap_or_default();
            let rules = distributions
                .into_iter()
                .map(|own| Rule::of_distribution(variable, own));
            add(
                [variable.clone(), variable.clone()],
                rules.filter(|_| variable.is_atom()).collect(),
            );
        }
        if !relation.is_link() || chain.doubt.is_some() || chain.may_be_mispaired {
            first = index + 1;
            continue;
        }
        // Each side equals the one before it, and the first.
        let is_new = |&left: &usize| !(left..=index).all(&is_identity);
        let is_named = tree.sides[first].as_ref().is_ok_and(atoms::is_quantity)
            || index + 1 == chain.relations.len();
        for left in [
            (first < index && is_named).then_some(first),
            (!is_identity(index)).then_some(index),
        ]
        .into_iter()
        .flatten()
        .filter(is_new)
        {
            let (Ok(left), Ok(right)) = (&tree.sides[left], &tree.sides[index + 1]) else {
                continue;
            };
            let sides = [left.clone(), right.clone()];
            let is_array = |node: &Expr| {
                node.kind == Kind::Call("matrix")
                    || atoms::name_of(node).is_some_and(|name| tree.scope.is(Type::Array, name))
            };
            let rules = Rule::all(&sides, !sides.iter().flat_map(Expr::nodes).any(is_array));
            add(sides, rules);
        }
    }
    facts
}

fn distributions(tokens: &[Token], paper: &Paper) -> Option<Vec<Distribution>> {
    let open = tokens.iter().position(|token| token.among("( ["))?;
    (closing(tokens, open)? == tokens.len() - 1).then_some(())?;
    let spelled = |token: &Token| match token.is_letter() {
        true => crate::tex::read::lenient::bare_letter(&token.text).to_string(),
        false => token.text.trim_start_matches(['@', '\\']).into(),
    };
    let parameters = split(&tokens[open + 1..tokens.len() - 1], |token| {
        token.among(", ;")
    })
    .0;
    let tree = |tokens: &&[Token]| {
        // As in `(n = 10, p = 0.5)`.
        let value = split(tokens, |token| token.is("=")).0.pop()?;
        Some(
            parse(value, &paper.file, &Usage::of([value]), Reading::default())
                .ok()?
                .expr,
        )
    };
    let parameters: Vec<Expr> = parameters.iter().map(tree).collect::<Option<_>>()?;
    Some(Distribution::named(
        &String::from_iter(tokens[..open].iter().map(spelled)),
        &parameters,
    ))
}
