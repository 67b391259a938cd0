//! Chains such as `a = b = c \le d`, followed across rows and formulas.

use super::formulas::Formula;
use super::{congruences, cues, prose};
use crate::tex::normalize::is_connective;
use crate::tex::read::lenient::simplify;
use crate::tex::rows::{Row, Statement, is_between_rows, rows, statements};
use crate::tex::token::{Gap, Token, among, split};
use std::collections::BTreeMap;

#[derive(Default)]
pub struct Chain {
    /// One more than the relations. A side may be empty.
    pub sides: Vec<Vec<Token>>,
    pub relations: Vec<Token>,
    /// The indexes of the formulas that it starts and ends in.
    pub formula: usize,
    pub last_formula: usize,
    /// The words of its sentence that come just before it, and just after.
    pub lead: String,
    pub trail: String,
    /// All the words of its sentence before it, or else those that bring in its list.
    pub preamble: String,
    /// It is a hypothesis, a condition or a definition.
    pub is_supposed: bool,
    /// Its formula has `\forall`.
    pub is_universal: bool,
    /// It is tied to another by `\iff`, `\implies` or `\exists`.
    pub is_implied: bool,
    pub in_system: bool,
    /// Of a congruence.
    pub modulus: Option<Vec<Token>>,
    /// Why it may not say what it seems to.
    pub doubt: Option<&'static str>,
    /// Its sides may be paired wrongly. If they agree they are not, so it may hold but cannot fail.
    pub may_be_mispaired: bool,
}

const UNITS: &str = "m cm mm km nm s ms min h g kg mg N J kJ eV W kW V A Hz Pa K L mL mol rad \
    keV MeV GeV yr pc kpc Mpc";
pub const CUT: &str = "it is not clear where the statement starts or ends";

pub fn of(formulas: &[Formula]) -> Vec<Chain> {
    let mut builder = Builder::default();
    for (index, formula) in formulas.iter().enumerate() {
        // A display that starts with a relation does not go on with a formula in the prose.
        let follows_prose = formula.display && index > 0 && !formulas[index - 1].display;
        if follows_prose || prose::has_words(&formula.before) {
            builder.open.clear();
        }
        let first = builder.chains.len();
        let (tokens, moduli) = congruences::take_moduli(simplify(&formula.tokens));
        let rows = rows(&tokens);
        for (at, row) in rows.iter().enumerate() {
            builder.add_row(row, index, formula, at + 1 == rows.len());
        }
        let before = formula.before.trim_end_matches(' ');
        let is_fragment = !formula.display
            && (before.ends_with(['+', '×', '/', '−', '·'])
                || formula
                    .after
                    .trim_start_matches(' ')
                    .starts_with(['+', '×', '/', '−', '·'])
                || index > 0
                    && before.is_empty()
                    && formulas[index - 1]
                        .tokens
                        .last()
                        .is_some_and(Token::is_operator));
        let is_continued = formulas.get(index + 1).is_some_and(|next| {
            !prose::has_words(&next.before)
                && next
                    .tokens
                    .first()
                    .is_some_and(|t| t.is_operator() && !t.is("-"))
        }) || formula
            .tokens
            .first()
            .is_some_and(|t| t.is_operator() && !t.is("-"));
        for chain in &mut builder.chains[first..] {
            let start = chain.relations.first().map_or(0, |sign| sign.place.start);
            let next = moduli
                .iter()
                .find(|(place, _)| *place > start)
                .or(moduli.last());
            chain.modulus = next.map(|(_, modulus)| modulus.clone());
            if is_fragment || is_continued {
                chain.doubt = Some(CUT);
            }
        }
    }
    builder.chains.iter_mut().for_each(drop_unit);
    builder.chains
}

/// A unit after the number that ends a chain, such as `\mathrm{m/s^2}`, belongs to its trail.
fn drop_unit(chain: &mut Chain) {
    let [_, .., side] = &mut chain.sides[..] else {
        return;
    };
    fn upright(token: &Token) -> Option<&str> {
        let letter = || token.text.strip_prefix("\\mathrm{")?.strip_suffix('}');
        token.text.strip_prefix('@').or_else(letter)
    }
    let Some(start) = side.iter().position(|token| upright(token).is_some()) else {
        return;
    };
    let (number, unit) = side.split_at(start);
    let is_number = |token: &Token| token.is_number() || token.among("- \\cdot ^ { }");
    let is_unit = |at: usize| match upright(&unit[at]) {
        Some(name) => name
            .split(['/', '^'])
            .next()
            .is_some_and(|name| among(name, UNITS)),
        None => unit[at].among("/ \\cdot ^ { }") || unit[at - 1].is("{") || unit[at - 1].is("-"),
    };
    if !number.is_empty() && number.iter().all(is_number) && (0..unit.len()).all(is_unit) {
        side.truncate(start);
        chain.trail.insert_str(0, "units ");
    }
}

#[derive(Default)]
struct Builder {
    chains: Vec<Chain>,
    /// For each column, the chain that a row which starts with a relation goes on with.
    open: BTreeMap<usize, usize>,
    /// That of the last chain.
    sentence: usize,
}

impl Builder {
    fn add_row(&mut self, row: &Row, index: usize, formula: &Formula, is_last: bool) {
        let mut opened: BTreeMap<usize, (u8, usize)> = BTreeMap::new();
        let (statements, mut previous) = (statements(&row.tokens), None::<usize>);
        for (at, statement) in statements.iter().enumerate() {
            let starts_row = at == 0 || statement.column != statements[at - 1].column;
            let id = self.add_statement(statement, index, formula, starts_row);
            let is_modulus = statement.tokens[0].is("[") && statement.tokens.len() <= 4;
            let follows_colon = statement.before.len() == 1
                && statement.before[0].is(":")
                && at > 0
                && !statements[at - 1]
                    .tokens
                    .iter()
                    .any(|t| t.is_order() || t.is("\\in"))
                && !statements[at - 1].before.iter().any(|t| t.is("\\forall"));
            let is_implied = statement
                .before
                .iter()
                .any(|token| token.among("\\iff \\exists"));
            if let Some(last) = previous
                .or(id.checked_sub(1))
                .filter(|&last| self.chains[last].formula == index)
            {
                let last = &mut self.chains[last];
                last.is_implied |= is_implied;
                if is_modulus {
                    last.doubt = Some("it is a congruence");
                } else if follows_colon {
                    last.doubt = Some(CUT);
                }
            }
            let count = self.chains.len();
            let chain = &mut self.chains[id];
            chain.is_implied |= is_implied;
            chain.in_system |= row.in_system;
            chain.last_formula = index;
            let words = statements.get(at + 1).map(|next| words_of(&next.before));
            chain.trail = words.unwrap_or_else(|| trailing_words(&row.tokens));
            if chain.trail.is_empty() && is_last && at + 1 == statements.len() {
                let has_stop = statement.after.as_ref().is_some_and(|token| token.is("."));
                chain.trail = if has_stop {
                    ""
                } else {
                    prose::ending(&formula.after)
                }
                .into();
            }
            // In a table, a row that starts with a relation does not go on with the first cell above.
            let is_of_a_cell = statement.tokens[0].is_relation()
                && chain.relations.len() == split(&statement.tokens, Token::is_relation).1.len()
                && id + 1 < count;
            // After an empty column, a relation may go on with its own row or with the one above.
            let is_stranded =
                statement.tokens[0].is_relation() && !statements[0].tokens[0].is_relation();
            chain.may_be_mispaired |= is_of_a_cell || is_stranded || is_glued(&statement.tokens);
            if follows_colon || row.may_go_on || may_be_cut(&statements, at) {
                chain.doubt = Some(CUT);
            }
            let rank = 2 * u8::from(statement.is_aligned)
                + u8::from(chain.relations.iter().rev().take(50).any(Token::is_link));
            let best = opened.entry(statement.column).or_insert((rank, id));
            if rank > best.0 || rank == best.0 && (rank == 0 || is_implied) {
                *best = (rank, id);
            }
            previous = Some(id);
        }
        self.open
            .extend(opened.into_iter().map(|(column, (_, id))| (column, id)));
    }

    fn add_statement(
        &mut self,
        statement: &Statement,
        index: usize,
        formula: &Formula,
        starts_row: bool,
    ) -> usize {
        let (sides, relations) = split(&statement.tokens, Token::is_relation);
        // Words between two rows part nothing, unless they hold a formula that the next row may use.
        let is_remark =
            |token: &Token| is_between_rows(token) && !token.written.contains(['$', '=']);
        let goes_on = sides[0].is_empty()
            && starts_row
            && (statement.before.iter()).all(|t| t.among("& \\quad") || is_remark(t));
        let id = self
            .open
            .get(&statement.column)
            .copied()
            .filter(|_| goes_on);
        let id = id.unwrap_or_else(|| {
            let is_first = self
                .chains
                .last()
                .is_none_or(|last| last.last_formula != index);
            let mut lead = words_of(&statement.before);
            if lead.is_empty() || is_first {
                lead = format!("{} {lead}", prose::opening(&formula.before));
            }
            let sides = vec![sides[0].to_vec()];
            let follows_supposed = self
                .chains
                .last()
                .is_some_and(|last| last.is_supposed && last.relations.iter().any(Token::is_link));
            let is_joined = follows_supposed
                && self.sentence == formula.sentence
                && if is_first {
                    prose::has_words(&lead) && cues::only_joins(&lead)
                } else {
                    cues::only_joins(&words_of(&statement.before))
                };
            let is_listed = !prose::has_words(&formula.before)
                && is_first
                && cues::supposes(&formula.preamble)
                && formula.preamble.trim_end().ends_with(':');
            self.sentence = formula.sentence;
            self.chains.push(Chain {
                sides,
                formula: index,
                preamble: format!("{} {}", formula.preamble, words_of(&statement.before)),
                is_supposed: is_joined || is_listed || cues::supposes(&lead),
                is_universal: formula
                    .tokens
                    .iter()
                    .take(1000)
                    .any(|token| token.is("\\forall")),
                lead,
                ..Chain::default()
            });
            self.chains.len() - 1
        });
        let chain = &mut self.chains[id];
        if chain.sides.len() > 1 && chain.sides.last().is_some_and(Vec::is_empty) {
            chain.sides.pop();
            chain.relations.pop();
        }
        chain
            .sides
            .extend(sides[1..].iter().map(|side| side.to_vec()));
        chain.relations.extend(relations.into_iter().cloned());
        id
    }
}

/// Whether what parts the statement at `at` from its neighbours in a row may not end it.
fn may_be_cut(statements: &[Statement], at: usize) -> bool {
    let is_bare = |other: &Statement| !other.tokens.iter().any(Token::is_relation);
    let is_one = |first: &Statement, second: &Statement, other: &Statement| {
        let ([mark], start) = (&second.before[..], &second.tokens[0]) else {
            return false;
        };
        // In `5 \text{ choose } 2`, the words are an operation.
        let is_operation = mark
            .words()
            .is_some_and(|words| !prose::words(words).any(|word| is_connective(&word)));
        // As in `333,833,500`.
        let is_grouped = first.tokens.last().is_some_and(Token::is_number)
            && mark.is(",")
            && start.gap == Gap::None
            && start.is_number()
            && start.text.len() == 3;
        let is_aligned =
            mark.is("&") && start.is("(") && second.tokens.len() > 3 && is_bare(second);
        is_operation && is_bare(other) || is_grouped || is_aligned
    };
    let own = &statements[at];
    statements[..at]
        .last()
        .is_some_and(|last| is_one(last, own, last))
        || statements
            .get(at + 1)
            .is_some_and(|next| is_one(own, next, next))
}

fn words_of(separators: &[Token]) -> String {
    let words: Vec<&str> = separators.iter().filter_map(Token::words).collect();
    words.join(" ")
}

fn trailing_words(row: &[Token]) -> String {
    let count = row
        .iter()
        .rev()
        .take_while(|t| t.words().is_some() || t.among(". , \\quad & )"))
        .count();
    words_of(&row[row.len() - count..])
}

/// Whether a wide space in a side between two relations may part two statements.
fn is_glued(statement: &[Token]) -> bool {
    let (sides, _) = split(statement, Token::is_relation);
    let mut pairs = sides
        .iter()
        .take(sides.len() - 1)
        .skip(1)
        .flat_map(|side| side.windows(2));
    pairs.any(|pair| {
        pair[1].gap == Gap::Wide
            && !pair[0].is_operator()
            && !pair[1].is_operator()
            && !pair[1].is("d")
    })
}
