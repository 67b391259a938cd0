//! The ways in which a link can be read.

use super::Link;
use super::trial::TOO_COSTLY;
use crate::budget::Budget;
use crate::expression::{Expr, Kind, Result};
use crate::tex::read::notation::{Choice, Reading};
use crate::tex::read::parse;
use crate::tex::token::Token;

/// With more open choices than these, only the plainest reading is tried, and nothing fails.
const MOST_CHOICES: u32 = 4;
const STEPS_OF_A_TOKEN: u64 = 200;

pub struct Version {
    pub reading: Reading,
    pub sides: [Expr; 2],
}

pub struct Versions {
    /// The plainest comes first.
    pub all: Vec<Version>,
    pub choices: Reading,
    pub is_complete: bool,
    /// Why a term is opaque, if one is.
    pub unread: Option<String>,
}

impl Versions {
    pub fn of(link: &Link, budget: &Budget) -> Result<Self> {
        let tokens = link.tokens();
        let [left, right] = tokens.map(|side| {
            parse(
                side,
                &link.paper.file,
                &link.tree().usage,
                Reading::default(),
            )
        });
        let (left, right) = (left?, right?);
        let mut choices = left.choices.union(right.choices);
        let sides = [left.expr, right.expr];
        if let Some((choice, _)) = UNITS
            .iter()
            .find(|(_, letter)| may_be_imaginary(&sides, letter))
        {
            choices.add(*choice);
        }
        let is_complete = choices.count() <= MOST_CHOICES;
        let mut all = vec![Version {
            reading: Reading::default(),
            sides,
        }];
        for reading in choices.subsets().skip(1).take_while(|_| is_complete) {
            if let [Ok(left), Ok(right)] = tokens.map(|side| read(side, link, reading, budget)) {
                let sides = [left, right];
                if all.iter().all(|version| version.sides != sides) {
                    all.push(Version { reading, sides });
                }
            }
        }
        Ok(Self {
            all,
            choices,
            is_complete,
            unread: left.unread.or(right.unread),
        })
    }

    pub fn plain(&self) -> &[Expr; 2] {
        &self.all[0].sides
    }
}

const UNITS: [(Choice, &str); 2] = [(Choice::Imaginary, "i"), (Choice::ImaginaryJ, "j")];

fn may_be_imaginary(sides: &[Expr; 2], letter: &str) -> bool {
    let is_index = |node: &Expr| matches!(node.kind, Kind::Unknown(_, indexes) if node.parts[..indexes].iter().any(|index| index.mentions(letter)));
    let is_varying = |node: &Expr| {
        matches!(node.kind, Kind::Derivative(_)) && node.parts[0].as_symbol() == Some(letter)
    };
    sides.iter().any(|side| side.mentions(letter))
        && !sides
            .iter()
            .flat_map(Expr::nodes)
            .any(|node| is_index(node) || is_varying(node))
}

/// One side, in one reading.
pub fn read(tokens: &[Token], link: &Link, reading: Reading, budget: &Budget) -> Result<Expr> {
    if !budget.afford(STEPS_OF_A_TOKEN * tokens.len() as u64) {
        return Err(TOO_COSTLY.into());
    }
    let expr = parse(tokens, &link.paper.file, &link.tree().usage, reading)?.expr;
    Ok(
        match UNITS.iter().find(|(choice, _)| reading.has(*choice)) {
            Some((_, letter)) => expr.with(letter, &Kind::Imaginary.of([])),
            None => expr,
        },
    )
}
